#include <iostream>
#include <string>
class Account {
public:
    struct Entry { int amount; bool credit = true; };
    enum Kind { plain, gold };
    static constexpr int limit = 3;
    static int opened;
    explicit Account(Kind kind = plain);
    ~Account() = default;
    Account& add(int amount);
    int total() const;
    static int count() { return opened; }
    explicit operator bool() const { return used_ > 0; }
    Entry& operator[](int at) { return entries_[at]; }
    const Entry& operator[](int at) const { return entries_[at]; }
    friend std::ostream& operator<<(std::ostream& out, const Account& a) { return out << "Account(" << a.total() << ')'; }
private:
    Entry entries_[limit]{};
    int used_ = 0;
    Kind kind_;
};
int Account::opened = 100;
Account::Account(Kind kind) : kind_(kind) { ++opened; }
Account& Account::add(int amount) { entries_[used_++] = {amount}; return *this; }
int Account::total() const { int sum = 0; for (const auto& [amount, credit] : entries_) sum += credit ? amount : -amount; return sum * (this->kind_ == gold ? 2 : 1); }
struct Vec {
    int x, y;
    Vec operator+(Vec o) const { return {x + o.x, y + o.y}; }
    Vec& operator+=(const Vec& o) { return *this = *this + o; }
    Vec operator-() const { return Vec{-x, -y}; }
    bool operator==(const Vec& o) const { return x == o.x && y == o.y; }
    Vec operator++(int) { Vec old = *this; ++x; return old; }
};
Vec operator*(int k, const Vec& v) { return {k * v.x, k * v.y}; }
struct Range {
    struct Iterator { int at; int operator*() const { return at; } Iterator& operator++() { ++at; return *this; } bool operator!=(const Iterator& o) const { return at != o.at; } };
    int last;
    Iterator begin() const { return {0}; }
    Iterator end() const { return {last}; }
};
std::string kind(int) { return "int"; }
std::string kind(double) { return "double"; }
std::string kind(const char*) { return "text"; }
std::string kind(const Vec&) { return "const Vec&"; }
std::string kind(Vec&&) { return "Vec&&"; }
struct Padded { char c; double d; short s; };
int main() {
    Account a, b(Account::gold);
    a.add(5).add(7)[1].credit = false; b.add(4);
    std::cout << a << b << Account::count() << (a ? "used" : "new") << '\n';
    Vec v{.x = 1, .y = 2}, w = 3 * v + -v; w += {1, 1};
    std::cout << w.x << w.y << (v != w) << v++.x << v.x << '\n';
    for (int i : Range{3}) std::cout << i;
    std::cout << kind('c') << kind(1.f) << kind("s") << kind(v) << kind(Vec{}) << sizeof(Padded) << alignof(Padded) << '\n';
}
