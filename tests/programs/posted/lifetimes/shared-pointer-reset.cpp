// findings: data-race
#include <memory>
#include <thread>
std::shared_ptr<int> global = std::make_shared<int>(1);
void reader() { std::shared_ptr<int> local = global; }
void writer() { global.reset(); }
int main() { std::thread r(reader), w(writer); r.join(); w.join(); }
