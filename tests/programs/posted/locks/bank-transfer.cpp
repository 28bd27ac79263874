// findings: none
#include <mutex>
#include <print>
#include <semaphore>
#include <thread>
struct Account { explicit Account(int b) : balance{b} {} int balance; std::mutex m; };
void transfer(Account& from, Account& to, int amount) {
    std::unique_lock a{from.m, std::defer_lock};
    std::unique_lock b{to.m, std::defer_lock};
    std::lock(a, b);
    from.balance -= amount; to.balance += amount;
}
int main() {
    Account x{100}, y{50};
    std::binary_semaphore done{0};
    std::jthread t([&] { transfer(x, y, 10); done.release(); });
    transfer(y, x, 5);
    done.acquire();
    std::println("{:>4} {:04}", x.balance, y.balance);
}
