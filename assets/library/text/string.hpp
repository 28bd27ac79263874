// <string>, <format> and <print>, in part.
// Read for: string to_string format print println
//
// A string's value is one pointer to interned text, so using the whole of it touches one location. Where a program
// holds pointers to the characters, a string also keeps them, in memory that each change gives up. A program that
// does more with them does not compile in these forms, and so gets the whole library, in which they are the value.

#if __whole_library
#define __KEEPS_CHARACTERS
#elif __mentions(c_str, string_view, sv)
#define __KEEPS_CHARACTERS
#endif

// The interned text that so many characters spell.
const char* __text(const char* characters, size_t count) {
    if (__is_text(characters) && count <= __length(characters)) return __substring(characters, 0, count);
    const char* text = "";
    while (count--)
        text = __concatenate(text, __printf("%c", *characters++));
    return text;
}

int __compare(const char* a, const char* b) {
    size_t left = __length(a);
    size_t right = __length(b);
    for (size_t i = 0; i < left && i < right; ++i) {
        if (a[i] != b[i]) return (unsigned char)a[i] < (unsigned char)b[i] ? -1 : 1;
    }
    return left < right ? -1 : (left > right);
}

size_t __find(const char* text, const char* part, size_t from) {
    for (size_t last = __length(text), count = __length(part); from <= last; ++from) {
        if (__substring(text, from, count) == part) return from;
    }
    return -1;
}

class string {
    const char* text_;

#if __whole_library
    using Character = char;
#else
    using Character = const char;
#endif

#ifdef __KEEPS_CHARACTERS
    char* data_ = nullptr;

    Character* characters() const { return data_; }

    void set(const char* text) {
        size_t count = __length(text) + 1;
        char* fresh = __allocate<char>(count, this);
        for (size_t i = 0; i < count; ++i)
            fresh[i] = text[i];
        free(exchange(data_, fresh));
        text_ = text;
    }

    void release() { __free(data_); }
#else
    Character* characters() const { __refuse("the characters of a string without the whole library"); }
    void set(const char* text) { text_ = text; }
    void release() { text_ = ""; }
#endif

    // `past_end` is 1 if the terminator counts as an element.
    Character& element(size_t at, size_t past_end) const {
        if (at >= size() + past_end) __undefined("an index is out of the range of its string");
        return characters()[at];
    }

public:
    // The interned text that it spells now.
#if __whole_library
    const char* __value() const {
        const char* text = text_;
        const char* now = data_;
        for (size_t i = 0, count = __length(text); i < count; ++i) {
            if (now[i] != text[i]) return __text(now, count);
        }
        return text;
    }
#else
    const char* __value() const { return text_; }
#endif

    using size_type = size_t;
    static constexpr size_t npos = -1;

    string() { set(""); }
    string(const char* text) { set(__text(text)); }
    string(const char* text, size_t count) { set(__text(text, count)); }

    string(size_t count, char c) {
        const char* text = "";
        while (count--)
            text = __concatenate(text, __printf("%c", c));
        set(text);
    }

    string(initializer_list<char> characters) : string(characters.begin(), characters.size()) {}
    string(const string& other) { set(other.__value()); }

    string(string&& other) {
        set(other.__value());
        other.clear();
    }

    ~string() { release(); }

    string& operator=(const string& other) {
        set(other.__value());
        return *this;
    }

    string& operator=(string&& other) {
        const char* text = other.__value();
        other.clear();
        set(text);
        return *this;
    }

    string& operator=(char c) {
        set(__printf("%c", c));
        return *this;
    }

    void swap(string& other) { std::swap(*this, other); }

    size_t size() const { return __length(text_); }
    size_t length() const { return size(); }
    bool empty() const { return size() == 0; }
    const char* c_str() const { return characters(); }
    const char* data() const { return characters(); }
#if __whole_library
    char* data() { return characters(); }
#else
    char* data() { __refuse("changing the characters of a string without the whole library"); }
#endif
    Character* begin() const { return characters(); }
    Character* end() const { return characters() + size(); }
    const char* cbegin() const { return begin(); }
    const char* cend() const { return end(); }
    Character& operator[](size_t at) const { return element(at, 1); }
    Character& at(size_t at) const { return element(at, 0); }
    Character& front() const { return element(0, 0); }
    Character& back() const { return element(size() - 1, 0); }

    void clear() { set(""); }
    void reserve(size_t) { set(__value()); }

    string& append(const string& more) {
        set(__concatenate(__value(), more.__value()));
        return *this;
    }

    string& operator+=(const string& more) { return append(more); }

    string& operator+=(char c) {
        set(__concatenate(__value(), __printf("%c", c)));
        return *this;
    }

    void push_back(char c) { *this += c; }

    void pop_back() {
        if (empty()) __undefined("a character is taken from an empty string");
        set(__substring(__value(), 0, size() - 1));
    }

    string substr(size_t from = 0, size_t count = npos) const {
        const char* part = __substring(__value(), from, count);
        return string(part, __length(part));
    }

    int compare(const string& other) const { return __compare(__value(), other.__value()); }
    size_t find(const string& part, size_t from = 0) const { return __find(__value(), part.__value(), from); }
    size_t find(char c, size_t from = 0) const { return __find(__value(), __printf("%c", c), from); }
};

const char* __text(const string& s) { return s.__value(); }
string __string(const char* text) { return string(text, __length(text)); }

string operator+(const string& a, const string& b) { return __string(__concatenate(a.__value(), b.__value())); }
string operator+(const string& a, char b) { return a + string(1, b); }
string operator+(char a, const string& b) { return string(1, a) + b; }

bool operator==(const string& a, const string& b) { return a.__value() == b.__value(); }
bool operator<(const string& a, const string& b) { return a.compare(b) < 0; }
bool operator>(const string& a, const string& b) { return a.compare(b) > 0; }
bool operator<=(const string& a, const string& b) { return a.compare(b) <= 0; }
bool operator>=(const string& a, const string& b) { return a.compare(b) >= 0; }

template <class T> string to_string(T value) {
    if constexpr (__has<T>("float"))
        return __printf("%f", value);
    else
        return format("{}", +value);
}

template <class... A> void print(const char* layout, A&&... values) { __print(format(layout, values...).__value()); }

template <class... A> void println(const char* layout, A&&... values) {
    print(layout, values...);
    __print("\n");
}

void println() { __print("\n"); }
