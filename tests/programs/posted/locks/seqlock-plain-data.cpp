// findings: data-race
#include <atomic>
#include <thread>
#include <type_traits>
#if defined(__GNUC__) || defined(__clang__)
#  define NOINLINE __attribute__((noinline))
#else
#  define NOINLINE
#endif
template <typename T> class Seqlock {
  static_assert(std::is_trivially_copyable_v<T>, "T must be trivially copyable");
public:
  NOINLINE T load() const noexcept {
    T copy; std::size_t s0, s1;
    do {
      s0 = seq_.load(std::memory_order_acquire);
      std::atomic_signal_fence(std::memory_order_acq_rel);
      copy = value_;
      s1 = seq_.load(std::memory_order_acquire);
    } while (s0 != s1 || s0 & 1);
    return copy;
  }
  void store(const T &v) noexcept {
    std::size_t s = seq_.load(std::memory_order_relaxed);
    seq_.store(s + 1, std::memory_order_release);
    value_ = v;
    seq_.store(s + 2, std::memory_order_release);
  }
private:
  alignas(128) T value_{};
  mutable std::atomic<std::size_t> seq_{0};
};
struct Data { std::size_t a, b; };
int main() { Seqlock<Data> sl; auto t = std::thread([&] { sl.load(); }); sl.store({1, 2}); t.join(); }
