#include <atomic>
#include <cstdint>
#include <iostream>
#include <mutex>
struct Tagged { int* pointer; char tag; };
struct Small { short a; char b; };
enum class Phase { one, two };
constexpr auto loose = std::memory_order::relaxed;
int load_with(const std::atomic<int>& a, std::memory_order order) { return a.load(order); }
thread_local int mine = 3;
int main() {
    std::atomic<int> i{INT32_MAX}; std::atomic_uint8_t byte(200); std::atomic<std::int64_t> wide = -1;
    std::cout << ++i << ' ' << i-- << ' ' << +(byte += 100) << ' ' << (wide &= 12) << ' ' << (wide ^= 5) << ' ' << load_with(i, loose) << '\n';
    int cells[4] = {1, 2, 3, 4}; std::atomic<int*> p{cells};
    std::cout << *p.fetch_add(2) << *p << *--p << *(p += 2) << p.load() - cells << '\n';
    std::atomic<double> d{1.5}; d.fetch_add(1); d -= 0.25;
    double negative_zero = -0.0; std::atomic<double> zero{0.0};
    std::cout << d << ' ' << zero.compare_exchange_strong(negative_zero, 1.0) << negative_zero << '\n';
    std::atomic<Small> small{{1, 'x'}}; Small expected{1, 'y'};
    std::cout << small.compare_exchange_strong(expected, {2, 'z'}) << expected.b << small.exchange(Small{3, 'w'}).a << small.load().b << '\n';
    std::atomic<Phase> phase{Phase::one}; phase = Phase::two;
    std::atomic_flag flag = ATOMIC_FLAG_INIT;
    std::cout << (phase == Phase::two) << flag.test_and_set() << flag.test() << std::atomic_flag_test_and_set_explicit(&flag, loose);
    flag.clear(); std::cout << flag.test() << i.is_lock_free() << '\n';
    int plain = 1; { std::atomic_ref<int> ref(plain); ref.fetch_or(6); ref++; std::cout << ref.load() << ref; }
    int seen = 0; std::atomic_store(&i, 5); i.wait(4); i.notify_all(); std::atomic_signal_fence(std::memory_order_seq_cst);
    std::cout << std::atomic_compare_exchange_strong(&i, &seen, 9) << seen << std::atomic_fetch_sub_explicit(&i, 2, loose) << std::atomic_exchange(&i, 1) << '\n';
    std::cout << __atomic_add_fetch(&plain, 2, __ATOMIC_SEQ_CST) << __atomic_exchange_n(&plain, 1, __ATOMIC_ACQ_REL) << __sync_fetch_and_add(&plain, 1) << __sync_bool_compare_and_swap(&plain, 2, 7) << plain << '\n';
    std::mutex a, b; std::once_flag once;
    { std::scoped_lock both(a, b); } { std::unique_lock lock(a, std::defer_lock); lock.lock(); std::cout << lock.owns_lock(); }
    for (int n = 0; n < 2; ++n) std::call_once(once, [] { std::cout << mine++; });
    std::cout << mine << '\n';
}
