// findings: none
#include <atomic>
#include <thread>
#include <stdio.h>
std::atomic<bool> flag0(false),flag1(false);
std::atomic<int> turn(0);
int shared;
template<int Me> void process(std::atomic<bool>& mine, std::atomic<bool>& other)
{
    mine.store(true,std::memory_order_relaxed);
    std::atomic_thread_fence(std::memory_order_seq_cst);
    while (other.load(std::memory_order_acquire))
    {
        if (turn.load(std::memory_order_relaxed) != Me)
        {
            mine.store(false,std::memory_order_relaxed);
            while (turn.load(std::memory_order_acquire) != Me) { }
            mine.store(true,std::memory_order_relaxed);
            std::atomic_thread_fence(std::memory_order_seq_cst);
        }
    }
    ++shared;
    turn.store(1 - Me,std::memory_order_release);
    mine.store(false,std::memory_order_release);
}
int main()
{
    std::thread t0(process<0>, std::ref(flag0), std::ref(flag1));
    std::thread t1(process<1>, std::ref(flag1), std::ref(flag0));
    t0.join(); t1.join();
    printf("%d\n", shared);
}
