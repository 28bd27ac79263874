// findings: none
#include <atomic>
#include <cassert>
#include <cstddef>
#include <new>
#include <thread>
template <typename T, size_t Capacity>
class Ring {
    static_assert(Capacity && !(Capacity & (Capacity - 1)));
    typename std::aligned_storage<sizeof(T), alignof(T)>::type slots[Capacity];
    std::atomic_size_t w{0}, r{0};
    T* slot(size_t i) { return std::launder(reinterpret_cast<T*>(&slots[i % Capacity])); }
public:
    template <typename U> bool push(U&& v) {
        size_t const i = w.load(std::memory_order_relaxed);
        if (i - r.load(std::memory_order_acquire) == Capacity) return false;
        ::new (static_cast<void*>(slot(i))) T(std::forward<U>(v));
        w.store(i + 1, std::memory_order_release);
        return true;
    }
    bool pop(T* out) {
        size_t const i = r.load(std::memory_order_relaxed);
        if (i == w.load(std::memory_order_acquire)) return false;
        *out = std::move(*slot(i));
        slot(i)->~T();
        r.store(i + 1, std::memory_order_release);
        return true;
    }
};
struct Message { int id; double weight; };
int main() {
    static Ring<Message, 2> ring;
    std::thread producer{[] { for (int i = 0; i < 3;) i += ring.push(Message{i, 0.5}); }};
    for (Message m; true;) if (ring.pop(&m) && m.id == 2) break;
    producer.join();
}
