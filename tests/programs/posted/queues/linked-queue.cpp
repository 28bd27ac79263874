// findings: none
#include <atomic>
#include <memory>
#include <optional>
#include <thread>
#include <iostream>
namespace lockfree {
template <class T> struct Queue {
    struct Node;
    using Link = std::atomic<Node*>;
    struct Node { T value; Link next; Node(T v = T()) : value(std::move(v)), next(nullptr) {} };
    Link head, tail;
    Queue() { Node* dummy = new Node(); head = dummy; tail = dummy; }
    ~Queue() { while (Node* const old = head.load()) { head.store(old->next); delete old; } }
    template <class... Args> void emplace(Args&&... args) {
        auto node = new Node(T(std::forward<Args>(args)...));
        tail.exchange(node, std::memory_order_acq_rel)->next.store(node, std::memory_order_release);
    }
    [[nodiscard]] auto pop() -> std::optional<T> {
        Node* first = head.load(std::memory_order_relaxed);
        Node* next = first->next.load(std::memory_order_acquire);
        if (next == nullptr) return {};
        std::optional<T> result{std::move(next->value)};
        head.store(next, std::memory_order_relaxed);
        delete first;
        return result;
    }
};
}  // namespace lockfree
int main() {
    lockfree::Queue<std::string> q;
    std::jthread a([&q] { q.emplace("a"); }), b([&q] { q.emplace(2, 'b'); });
    if (auto s = q.pop(); s.has_value()) std::cout << s.value() << std::endl;
}
