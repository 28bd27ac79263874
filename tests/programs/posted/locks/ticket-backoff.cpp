// findings: none
#include <atomic>
#include <chrono>
#include <thread>
#include <vector>
#include <algorithm>
using namespace std::chrono_literals;
struct TicketLock {
    using ticket_t = std::uint16_t;
    std::atomic<ticket_t> next = {0}, serving = {0};
    inline void lock() {
        auto const mine = next.fetch_add(1u, std::memory_order_relaxed);
        for (unsigned spins = 0; serving.load(std::memory_order_acquire) != mine; ++spins) {
            if (spins > 2) { std::this_thread::sleep_for(1ms); spins = 0; }
        }
    }
    inline void unlock() { serving.store(serving.load(std::memory_order_relaxed) + 1, std::memory_order_release); }
} g_lock;
static long g_total = 0L;
int main(int, char*[]) {
    std::vector<std::thread> threads(2);
    for (size_t i = 0; i != threads.size(); i++)
        threads[i] = std::thread([i] { std::lock_guard<decltype(g_lock)> _(g_lock); g_total += i; });
    std::for_each(threads.begin(), threads.end(), std::mem_fn(&std::thread::join));
}
