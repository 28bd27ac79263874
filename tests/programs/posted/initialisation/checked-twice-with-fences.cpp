// findings: none
#include <atomic>
#include <mutex>
#include <thread>
class Singleton {
    static std::atomic<Singleton*> s_self;
    static std::mutex s_mutex;
public:
    int value = 5;
    static Singleton* Get();
};
std::atomic<Singleton*> Singleton::s_self;
std::mutex Singleton::s_mutex;
Singleton* Singleton::Get() {
    Singleton* p = s_self.load(std::memory_order_relaxed);
    std::atomic_thread_fence(std::memory_order_acquire);
    if (p == NULL) {
        const std::lock_guard<std::mutex> lock(s_mutex);
        if ((p = s_self.load(std::memory_order_relaxed)) == 0) {
            p = new Singleton;
            std::atomic_thread_fence(std::memory_order_release);
            s_self.store(p, std::memory_order_relaxed);
        }
    }
    return p;
}
int main() { int a, b; std::thread t([&a] { a = Singleton::Get()->value; }); b = Singleton::Get()->value; t.join(); return a - b; }
