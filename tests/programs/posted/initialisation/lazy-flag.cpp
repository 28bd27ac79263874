// findings: data-race
#include <mutex>
#include <thread>
#include <memory>
struct Cache {
    std::unique_ptr<int[]> table;
    bool ready = false;
    std::mutex mutex;
    int at(int i) {
        if (!ready) {
            std::unique_lock<std::mutex> lock(mutex);
            if (!ready) { table = std::make_unique<int[]>(4); ready = true; }
        }
        return table[i];
    }
};
int main() { Cache c; std::thread a(&Cache::at, &c, 0), b(&Cache::at, &c, 1); a.join(); b.join(); }
