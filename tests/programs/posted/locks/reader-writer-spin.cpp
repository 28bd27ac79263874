// findings: none
#include <atomic>
#include <thread>
#include <cassert>
class RWSpin {
    enum : int32_t { READER = 2, WRITER = 1 };
    std::atomic<int32_t> bits_;
public:
    constexpr RWSpin() : bits_(0) {}
    void lock() { int32_t e; do { e = 0; } while (!bits_.compare_exchange_weak(e, WRITER, std::memory_order_acquire)); }
    void unlock() { bits_.fetch_and(~WRITER, std::memory_order_release); }
    void lock_shared() {
        for (;;) {
            int32_t v = bits_.load(std::memory_order_relaxed);
            if (!(v & WRITER) && bits_.compare_exchange_weak(v, v + READER, std::memory_order_acquire)) break;
        }
    }
    void unlock_shared() { bits_.fetch_add(-READER, std::memory_order_release); }
};
RWSpin rw; struct { int a, b; } pair;
int main() {
    std::thread w([] { rw.lock(); pair.a = pair.b = 1; rw.unlock(); });
    std::thread r([] { rw.lock_shared(); assert(pair.a == pair.b); rw.unlock_shared(); });
    w.join(); r.join();
}
