// <iostream>, <sstream>, <iomanip> and <syncstream>, in part.
// Read for: cout cerr clog ostream ostringstream stringstream osyncstream ios ios_base endl
//
// Output to a standard stream never races, but changing its settings does ([iostream.objects.overview]). They are
// constants unless the program may change them, so that printing reads no shared memory.

#if __mentions(hex, oct, dec, fixed, scientific, boolalpha, noboolalpha, showbase, uppercase, \
               setw, setprecision, setfill)
#define __HAS_SETTINGS
#elif __whole_library
// These words are more often a program's own.
#if __mentions(left, right)
#define __HAS_SETTINGS
#endif
#endif

class ios_base {
public:
    enum { __hex = 1, __oct = 2, __fixed = 4, __scientific = 8, __left = 16, __words = 32, __base = 64, __upper = 128 };

#ifdef __HAS_SETTINGS
    void __set(int cleared, int set) { flags_ = (flags_ & ~cleared) | set; }
#else
    void __set(int, int) { __refuse("changing the settings of a stream without the whole library"); }
#endif
#if __mentions(sync_with_stdio)
    static bool sync_with_stdio(bool on = true) { return !exchange(unsynchronised_, !on); }
#endif

protected:
#ifdef __HAS_SETTINGS
    int flags_ = 0;
    int width_ = 0;
    int precision_ = 6;
    char fill_ = ' ';
#else
    enum { flags_ = 0, precision_ = 6 };
#endif
#if __mentions(sync_with_stdio)
    static inline bool unsynchronised_ = false;
#endif
};
using ios = ios_base;

struct setw { int width; };
struct setprecision { int digits; };
struct setfill { char fill; };

class ostream;
extern ostream cout, cerr, clog;

class ostream : public ios_base {
protected:
    // What a string stream holds.
    const char* text_;

public:
    ostream& __write(const char* text) {
        bool is_standard = this == &cout || this == &cerr || this == &clog;
        if (!is_standard)
            text_ = __concatenate(text_, text);
        else
            __print(text);
#if __mentions(sync_with_stdio)
        // This write is here to race with another thread's output.
        if (is_standard && unsynchronised_) text_ = "";
#endif
        return *this;
    }

    // Writes the text, padded to the width that was set.
    ostream& __field(const char* text) {
#ifdef __HAS_SETTINGS
        if (int width = width_) {
            const char* pad = __printf("%c", fill_);
            for (int missing = width - int(__length(text)); missing > 0; --missing)
                text = flags_ & __left ? __concatenate(text, pad) : __concatenate(pad, text);
            width_ = 0;
        }
#endif
        return __write(text);
    }

    // `bits` is the value as an unsigned number of its own width.
    ostream& __integer(long value, unsigned long bits, bool is_signed) {
        int flags = flags_;
        if (!(flags & (__hex | __oct))) return __field(__printf(is_signed ? "%ld" : "%lu", value));
        const char* conversion = flags & __oct ? "lo" : (flags & __upper ? "lX" : "lx");
        return __field(__printf(__concatenate(flags & __base ? "%#" : "%", conversion), bits));
    }

    ostream& put(char c) { return __write(__printf("%c", c)); }
    ostream& flush() { return *this; }
    ostream& operator<<(const char* text) { return __field(__text(text)); }
    ostream& operator<<(const string& s) { return __field(s.__value()); }
#if __mentions(string_view, sv)
    ostream& operator<<(string_view s) { return __field(s.__value()); }
#endif
    ostream& operator<<(char c) { return __field(__printf("%c", c)); }
    ostream& operator<<(signed char c) { return *this << char(c); }
    ostream& operator<<(unsigned char c) { return *this << char(c); }
    ostream& operator<<(bool b) { return int(flags_) & __words ? __field(b ? "true" : "false") : *this << int(b); }
    ostream& operator<<(short n) { return __integer(n, (unsigned short)n, true); }
    ostream& operator<<(int n) { return __integer(n, unsigned(n), true); }
    ostream& operator<<(unsigned n) { return __integer(n, n, false); }
    ostream& operator<<(long n) { return __integer(n, n, true); }
    ostream& operator<<(unsigned long n) { return __integer(n, n, false); }
    ostream& operator<<(long long n) { return __integer(n, n, true); }
    ostream& operator<<(unsigned long long n) { return __integer(n, n, false); }

    ostream& operator<<(double x) {
        int flags = flags_;
        const char* upper = flags & __scientific ? "%.*E" : "%.*G";
        const char* lower = flags & __scientific ? "%.*e" : "%.*g";
        return __field(__printf(flags & __fixed ? "%.*f" : (flags & __upper ? upper : lower), int(precision_), x));
    }

    ostream& operator<<(const void* p) { return __field(p ? __printf("%p", p) : "0"); }
    ostream& operator<<(nullptr_t) { return __field("nullptr"); }
    ostream& operator<<(ostream& (*manipulator)(ostream&)) { return manipulator(*this); }
#ifdef __HAS_SETTINGS
    ostream& operator<<(setw w) {
        width_ = w.width;
        return *this;
    }

    ostream& operator<<(setprecision p) {
        precision_ = p.digits;
        return *this;
    }

    ostream& operator<<(setfill f) {
        fill_ = f.fill;
        return *this;
    }
#endif
    template <class T> ostream& operator>>(T&) { __refuse("reading from a stream"); }
};

ostream cout, cerr, clog;

class ostringstream : public ostream {
public:
    ostringstream() { text_ = ""; }
    string str() const { return __string(text_); }
};
using stringstream = ostringstream;

// It gathers its output, and passes it on in one piece.
class osyncstream : public ostream {
    ostream* target_;

public:
    explicit osyncstream(ostream& target) : target_(&target) { text_ = ""; }
    ~osyncstream() { emit(); }
    void emit() { target_->__write(exchange(text_, "")); }
};

ostream& endl(ostream& out) { return out.put('\n'); }
ostream& flush(ostream& out) { return out; }

ostream& hex(ostream& out) {
    out.__set(ios::__oct, ios::__hex);
    return out;
}

ostream& oct(ostream& out) {
    out.__set(ios::__hex, ios::__oct);
    return out;
}

ostream& dec(ostream& out) {
    out.__set(ios::__hex | ios::__oct, 0);
    return out;
}

ostream& fixed(ostream& out) {
    out.__set(ios::__scientific, ios::__fixed);
    return out;
}

ostream& scientific(ostream& out) {
    out.__set(ios::__fixed, ios::__scientific);
    return out;
}

ostream& left(ostream& out) {
    out.__set(0, ios::__left);
    return out;
}

ostream& right(ostream& out) {
    out.__set(ios::__left, 0);
    return out;
}

ostream& boolalpha(ostream& out) {
    out.__set(0, ios::__words);
    return out;
}

ostream& noboolalpha(ostream& out) {
    out.__set(ios::__words, 0);
    return out;
}

ostream& showbase(ostream& out) {
    out.__set(0, ios::__base);
    return out;
}

ostream& uppercase(ostream& out) {
    out.__set(0, ios::__upper);
    return out;
}
