// findings: none
#include <atomic>
#include <cassert>
#include <thread>
class mcs_lock final {
    struct alignas(std::hardware_destructive_interference_size) qnode {
        std::atomic<qnode*> next{nullptr};
        std::atomic_bool locked{false};
    };
    std::atomic<qnode*> tail{nullptr};
    static thread_local qnode me;
public:
    mcs_lock() = default;
    mcs_lock(mcs_lock const&) = delete;
    mcs_lock& operator=(mcs_lock const&) = delete;
    void lock() noexcept {
        me.next.store(nullptr, std::memory_order_relaxed);
        me.locked.store(true, std::memory_order_relaxed);
        if (auto* const prev = tail.exchange(&me, std::memory_order_acq_rel)) {
            prev->next.store(&me, std::memory_order_release);
            while (me.locked.load(std::memory_order_acquire)) __builtin_ia32_pause();
        }
    }
    void unlock() noexcept {
        auto* successor = me.next.load(std::memory_order_acquire);
        if (not successor) {
            auto* expected = &me;
            if (tail.compare_exchange_strong(expected, nullptr, std::memory_order_release, std::memory_order_relaxed)) return;
            while ((successor = me.next.load(std::memory_order_acquire)) == nullptr);
        }
        successor->locked.store(false, std::memory_order_release);
    }
};
thread_local mcs_lock::qnode mcs_lock::me;
mcs_lock l; int n;
int main() {
    auto work = [] { std::scoped_lock g{l}; n++; };
    std::thread a{work}, b{work};
    a.join(), b.join();
    assert(n == 2 && "lost an update");
}
