// findings: none
#include <condition_variable>
#include <iostream>
#include <mutex>
#include <queue>
#include <thread>
std::mutex m; std::condition_variable cv; std::queue<int> items; bool done = false;
int main() {
    std::thread consumer([]() {
        while (true) {
            std::unique_lock<std::mutex> lk(m);
            cv.wait(lk, [] { return !items.empty() || done; });
            if (items.empty()) break;
            std::cout << "got " << items.front() << "\n";
            items.pop();
        }
    });
    { std::lock_guard<std::mutex> lk(m); items.push(7); }
    cv.notify_one();
    { std::lock_guard<std::mutex> lk(m); done = true; }
    cv.notify_all();
    consumer.join();
}
