#include <iostream>
#include <memory>
#include <string>
#include <utility>
#include <vector>
struct Loud {
    std::string name;
    explicit Loud(std::string n) : name(std::move(n)) { std::cout << '+' << name << ' '; }
    Loud(const Loud& o) : name(o.name + "c") { std::cout << "copy:" << name << ' '; }
    Loud(Loud&& o) noexcept : name(o.name + "m") { std::cout << "move:" << name << ' '; }
    Loud& operator=(const Loud& o) { std::cout << name << '=' << o.name << ' '; return *this; }
    ~Loud() { std::cout << '-' << name << ' '; }
};
struct Base { Loud b{"base"}; int id() const { return 7; } };
struct Pair : Base {
    Loud x, y{"y"};
    Pair() : Pair("x") { std::cout << "delegated "; }
    Pair(const char* n) : x(n) {}
};
Loud global("global");
Loud make() { return Loud("made"); }
Loud named() { Loud local("named"); local.name += "!"; return local; }
void take(Loud) {}
Loud& once() { static Loud only("static"); return only; }
int main() {
    { Loud a("a"), b = a, c = std::move(a); b = c; } std::cout << '\n';
    { Loud m = make(); auto n = named(); const Loud& kept = Loud("kept"); take(kept); take(make()); } std::cout << '\n';
    { Pair p; Pair q = p; std::cout << q.id() << ' '; } std::cout << '\n';
    for (int i = 0; i < 3; ++i) { Loud l(std::to_string(i)); if (i == 0) continue; if (i == 1) break; } std::cout << '\n';
    { Loud* two = new Loud[2]{Loud("0"), Loud("1")}; (void)two; Loud* one = new Loud("heap"); delete one; } std::cout << '\n';
    { auto p = std::make_unique<Loud>("p"); auto q = std::move(p); std::cout << !p << q->name << ' '; q.reset(new Loud("r")); } std::cout << '\n';
    { auto s = std::make_shared<Loud>("s"); { auto t = s; std::cout << t.use_count() << ' '; } std::cout << "still "; } std::cout << '\n';
    { std::vector<Loud> v; v.reserve(2); v.emplace_back("e"); v.push_back(Loud("t")); v.pop_back(); } std::cout << '\n';
    { Loud picked = true ? Loud("yes") : Loud("no"); std::cout << Loud("temp").name.size() << ' '; } std::cout << '\n';
    once(); once();
}
