// <string>, <iostream>, <sstream>, <iomanip> and <print>, in part.
// A string is one pointer to interned characters, so it is one location in memory.

const char* __text(const char* characters) {
    if (__is_text(characters)) return characters;
    const char* text = "";
    for (char c; (c = *characters++);) text = __concatenate(text, __printf("%c", c));
    return text;
}

class string {
    const char* text_;
    static constexpr size_t npos = -1;
    string() : text_("") {}
    string(const char* text) : text_(__text(text)) {}
    string(size_t count, char c) : text_("") { while (count--) push_back(c); }
    const char* c_str() { return text_; }
    const char* data() { return text_; }
    const char* begin() { return text_; }
    const char* end() { const char* text = text_; return text + __length(text); }
    size_t size() { return __length(text_); }
    size_t length() { return size(); }
    bool empty() { return size() == 0; }
    char operator[](size_t at) { return text_[at]; }
    char at(size_t at) { return text_[at]; }
    char front() { return *text_; }
    char back() { return end()[-1]; }
    void clear() { text_ = ""; }
    void reserve(size_t) {}
    string& append(const string& more) { text_ = __concatenate(text_, more.text_); return *this; }
    string& operator+=(const string& more) { return append(more); }
    string& operator+=(char c) { return append(__printf("%c", c)); }
    void push_back(char c) { *this += c; }
    void pop_back() { *this = substr(0, size() - 1); }
    string substr(size_t from, size_t count = npos) { return __substring(text_, from, count); }
    int compare(const string& other) { return strcmp(text_, other.text_); }
    size_t find(const string& part, size_t from = 0) {
        for (size_t last = size(); from <= last; ++from)
            if (substr(from, part.size()) == part) return from;
        return npos;
    }
    size_t find(char c, size_t from = 0) { return find(string(1, c), from); }
};
using string_view = string;
const char* __text(const string& s) { return s.text_; }
string __string(const char* text) { return text; }
string operator+(string a, const string& b) { return a += b; }
string operator+(string a, char b) { return a += b; }
bool operator==(const string& a, const string& b) { return a.text_ == b.text_ || a.compare(b) == 0; }
bool operator<(const string& a, const string& b) { return a.compare(b) < 0; }
bool operator>(const string& a, const string& b) { return b < a; }
template <class T> string to_string(T value) { return format("{}", +value); }
string to_string(double value) { return __printf("%f", value); }
string to_string(float value) { return __printf("%f", value); }

template <class... A> void print(const char* layout, A&&... values) { __print(format(layout, values...).text_); }
template <class... A> void println(const char* layout, A&&... values) { print(layout, values...); __print("\n"); }
void println() { __print("\n"); }

struct __stream_settings { bool hex, words, fixed, left; int width, precision = 6; char fill = ' '; };
thread_local __stream_settings __settings;
struct setw { int width; };
struct setprecision { int digits; };
struct setfill { char fill; };

struct ostream {
    const char* text_;
    ostream& write(const char* text) {
        for (int missing = exchange(__settings.width, 0) - __length(text); missing > 0; --missing) {
            const char* pad = __printf("%c", __settings.fill);
            text = __settings.left ? __concatenate(text, pad) : __concatenate(pad, text);
        }
        if (this == &cout || this == &cerr || this == &clog) __print(text);
        else text_ = __concatenate(text_, text);
        return *this;
    }
    ostream& flush() { return *this; }
    ostream& operator<<(const char* text) { return write(__text(text)); }
    ostream& operator<<(const string& s) { return write(s.text_); }
    ostream& operator<<(char c) { return write(__printf("%c", c)); }
    ostream& operator<<(signed char c) { return *this << char(c); }
    ostream& operator<<(unsigned char c) { return *this << char(c); }
    ostream& operator<<(bool b) { return write(__settings.words ? (b ? "true" : "false") : (b ? "1" : "0")); }
    ostream& operator<<(int n) { return write(__printf(__settings.hex ? "%x" : "%d", n)); }
    ostream& operator<<(unsigned n) { return write(__printf(__settings.hex ? "%x" : "%u", n)); }
    ostream& operator<<(long n) { return write(__printf(__settings.hex ? "%lx" : "%ld", n)); }
    ostream& operator<<(unsigned long n) { return write(__printf(__settings.hex ? "%lx" : "%lu", n)); }
    ostream& operator<<(double x) { return write(__printf(__settings.fixed ? "%.*f" : "%.*g", __settings.precision, x)); }
    ostream& operator<<(const void* p) { return write(p ? __printf("%p", p) : "0"); }
    ostream& operator<<(ostream& (*manipulator)(ostream&)) { return manipulator(*this); }
    ostream& operator<<(setw w) { __settings.width = w.width; return *this; }
    ostream& operator<<(setprecision p) { __settings.precision = p.digits; return *this; }
    ostream& operator<<(setfill f) { __settings.fill = f.fill; return *this; }
};
ostream cout, cerr, clog;
struct ios_base { static void sync_with_stdio(bool) {} };
using ios = ios_base;
struct ostringstream : ostream {
    ostringstream() { text_ = ""; }
    string str() { return text_; }
};
using stringstream = ostringstream;
ostream& osyncstream(ostream& out) { return out; }
ostream& endl(ostream& out) { return out << '\n'; }
ostream& flush(ostream& out) { return out; }
ostream& hex(ostream& out) { __settings.hex = true; return out; }
ostream& dec(ostream& out) { __settings.hex = false; return out; }
ostream& fixed(ostream& out) { __settings.fixed = true; return out; }
ostream& left(ostream& out) { __settings.left = true; return out; }
ostream& right(ostream& out) { __settings.left = false; return out; }
ostream& boolalpha(ostream& out) { __settings.words = true; return out; }
ostream& noboolalpha(ostream& out) { __settings.words = false; return out; }
