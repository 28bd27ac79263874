// findings: none
#include <atomic>
#include <cassert>
#include <cstdint>
#include <thread>
struct Block { std::atomic<Block*> next; int owner; };
struct alignas(16) Head { Block* top; std::uintptr_t version; };
static Block pool[2];
std::atomic<Head> head{Head{nullptr, 0}};
static_assert(std::is_trivially_copyable<Head>::value, "must be");
static_assert(std::atomic<int>::is_always_lock_free);
void give(Block* b) {
    Head old = head.load(), fresh;
    do { b->next = old.top; fresh.top = b; fresh.version = old.version + 1; } while (!head.compare_exchange_weak(old, fresh));
}
Block* take() {
    Head old = head;
    while (old.top != nullptr && !head.compare_exchange_strong(old, {old.top->next.load(), old.version + 1})) {}
    return old.top;
}
void use(int id) { if (Block* b = take()) { b->owner = id; assert(b->owner == id); give(b); } }
int main() { for (auto& b : pool) give(&b); std::thread x(use, 1), y(use, 2); x.join(); y.join(); }
