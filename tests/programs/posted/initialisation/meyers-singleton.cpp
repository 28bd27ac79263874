// findings: none
#include <cassert>
#include <string>
#include <thread>
class Logger {
public:
    static Logger& instance() { static Logger the_one; return the_one; }
    const std::string& name() const { return name_; }
    Logger(const Logger&) = delete;
private:
    Logger() : name_("log") {}
    std::string name_;
};
int main() {
    std::thread ts[2];
    for (auto&& t : ts) t = std::thread([] { assert(Logger::instance().name() == "log"); });
    for (auto&& t : ts) if (t.joinable()) t.join();
}
