// findings: none
#include <atomic>
#include <thread>
class Mutex {
    enum class State : char { Free, Held, Contended };
    using enum State;
    std::atomic<State> s{Free};
public:
    void lock() {
        if (State e = Free; s.compare_exchange_strong(e, Held, std::memory_order::acquire)) [[likely]] return;
        while (s.exchange(Contended, std::memory_order::acquire) != Free) s.wait(Contended, std::memory_order::relaxed);
    }
    void unlock() { if (s.exchange(Free, std::memory_order::release) == Contended) s.notify_one(); }
};
int main() {
    Mutex m; int n{};
    auto f = [&] { std::lock_guard g(m); ++n; };
    std::jthread a(f), b(f);
}
