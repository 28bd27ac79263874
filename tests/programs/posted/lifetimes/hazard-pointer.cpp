// findings: none
#include <atomic>
#include <thread>
using std::atomic; using std::memory_order_relaxed;
struct Config { long timeout; };
atomic<Config*> current(new Config{1});
atomic<void*> hazard;
long read() {
    Config *p, *again = current;
    do { p = again; hazard = p; again = current; } while (p != again);
    long const t = p->timeout;
    hazard.store(nullptr, std::memory_order_release);
    return t;
}
void update() {
    Config* old = current.exchange(new (std::nothrow) Config{2});
    while (hazard == static_cast<void*>(old)) {}
    delete old;
}
int main() { std::thread r(read); update(); r.join(); delete current.load(); }
