// <string_view>, in part. A view points at characters, so it dangles and races as they do.
// Read for: string_view

#if __mentions(string_view, sv)
class string_view {
    const char* first_ = nullptr;
    size_t size_ = 0;

public:
    static constexpr size_t npos = -1;

    constexpr string_view() {}

    constexpr string_view(const char* text) : first_(text) {
        while (text[size_])
            ++size_;
    }

    constexpr string_view(const char* first, size_t count) : first_(first), size_(count) {}
    string_view(const string& s) : first_(s.c_str()), size_(s.size()) {}

    const char* __value() const { return __text(first_, size_); }
    explicit operator string() const { return string(first_, size_); }
    size_t size() const { return size_; }
    size_t length() const { return size_; }
    bool empty() const { return size_ == 0; }
    const char* data() const { return first_; }
    const char* begin() const { return first_; }
    const char* end() const { return first_ + size_; }

    const char& operator[](size_t at) const {
        if (at >= size_) __undefined("an index is out of the range of its string_view");
        return first_[at];
    }

    const char& front() const { return (*this)[0]; }
    const char& back() const { return (*this)[size_ - 1]; }

    string_view substr(size_t from = 0, size_t count = npos) const {
        if (from > size_) __undefined("a substring starts past the end of its string");
        return string_view(first_ + from, min(count, size_ - from));
    }

    size_t find(string_view part, size_t from = 0) const { return __find(__value(), part.__value(), from); }
    size_t find(char c, size_t from = 0) const { return __find(__value(), __printf("%c", c), from); }
    bool operator==(string_view other) const { return __value() == other.__value(); }
};

const char* __text(const string_view& s) { return s.__value(); }
#endif
