// findings: none
#include <array>
#include <atomic>
#include <cassert>
#include <thread>
constexpr unsigned kThreads = 2;
class Barrier {
 public:
  explicit Barrier(unsigned n) : n_{n}, left_{n} {}
  void Wait() {
    thread_local bool sense = false;
    sense = !sense;
    if (left_.fetch_sub(1, std::memory_order_acq_rel) == 1) { left_.store(n_, std::memory_order_relaxed); sense_.store(sense, std::memory_order_release); }
    else while (sense_.load(std::memory_order_acquire) != sense) std::this_thread::yield();
  }
 private:
  const unsigned n_;
  std::atomic_uint left_;
  std::atomic<bool> sense_ = ATOMIC_VAR_INIT(false);
};
int main() {
  Barrier barrier{kThreads};
  std::array<int, kThreads> slots = {{0, 0}};
  std::array<std::thread, kThreads> threads;
  for (auto i = 0u; i < kThreads; ++i)
    threads.at(i) = std::thread{[&, i] { slots[i] = 1; barrier.Wait(); assert(slots[(i + 1) % slots.size()]); barrier.Wait(); slots[i] = 0; }};
  for (std::thread& t : threads) t.join();
}
