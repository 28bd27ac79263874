// <utility>, <functional>, <optional>, <limits> and <type_traits>, in part.

using nullptr_t = decltype(nullptr);
constexpr size_t hardware_destructive_interference_size = 64;
constexpr size_t hardware_constructive_interference_size = 64;

template <class A, class B> struct is_same { static constexpr bool value = false; };
template <class A> struct is_same<A, A> { static constexpr bool value = true; };

// A cell for every byte is room for any object of that size.
template <size_t Bytes, size_t Alignment = 16> struct aligned_storage { struct type { char bytes_[Bytes]; }; };
template <size_t Bytes, size_t Alignment = 16> using aligned_storage_t = typename aligned_storage<Bytes>::type;
template <class T> T* launder(T* pointer) { return pointer; }

template <class T> struct numeric_limits {
    static constexpr T max() { return T(-1) < 0 ? T((1ul << (8 * sizeof(T) - 1)) - 1) : T(-1); }
    static constexpr T min() { return T(-1) < 0 ? T(-max() - 1) : T(0); }
};

template <class T> struct initializer_list {
    const T* first_;
    size_t size_;
    const T* begin() { return first_; }
    const T* end() { return first_ + size_; }
    size_t size() { return size_; }
};

template <class T> constexpr T min(T a, T b) { return b < a ? b : a; }
template <class T> constexpr T max(T a, T b) { return a < b ? b : a; }
template <class T> constexpr T abs(T a) { return a < 0 ? -a : a; }
template <class T> void swap(T& a, T& b) { T held = move(a); a = move(b); b = move(held); }
template <class T, class U> T exchange(T& a, U&& b) { T old = move(a); a = forward<U>(b); return old; }
template <class C> auto begin(C& c) { return c.begin(); }
template <class C> auto end(C& c) { return c.end(); }
template <class T, size_t N> T* begin(T (&a)[N]) { return a; }
template <class T, size_t N> T* end(T (&a)[N]) { return a + N; }
template <class C> size_t size(C& c) { return end(c) - begin(c); }
template <class F> F mem_fn(F f) { return f; }

template <class A, class B> struct pair {
    A first;
    B second;
    pair() : first(), second() {}
    pair(A a, B b) : first(move(a)), second(move(b)) {}
};
template <class A, class B> pair<A, B> make_pair(A a, B b) { return {move(a), move(b)}; }

template <class T> struct reference_wrapper {
    T* target_;
    operator T&() { return *target_; }
    T& get() { return *target_; }
    template <class... A> auto operator()(A&&... a) { return invoke(*target_, forward<A>(a)...); }
};
template <class T> reference_wrapper<T> ref(T& target) { return {&target}; }
template <class T> reference_wrapper<T> cref(T& target) { return {&target}; }

struct nullopt_t {};
#define nullopt nullopt_t()
template <class T> struct optional {
    T value_{};
    bool engaged_ = false;
    optional() {}
    optional(nullopt_t) {}
    optional(T value) : value_(move(value)), engaged_(true) {}
    bool has_value() { return engaged_; }
    explicit operator bool() { return engaged_; }
    T& value() { if (!engaged_) __undefined("an empty std::optional is read"); return value_; }
    T& operator*() { return value(); }
    T* operator->() { return &value(); }
    T value_or(T other) { return engaged_ ? value_ : other; }
    void reset() { engaged_ = false; }
};

template <class Signature> class function;
template <class R, class... A> class function<R(A...)> {
    void* target_ = nullptr;
    R (*call_)(void*, A...) = nullptr;
    // Copies the target, or destroys it.
    void* (*manage_)(void*, bool) = nullptr;
    template <class F> struct Held {
        static R call(void* f, A... a) { return R(invoke(*(F*)f, forward<A>(a)...)); }
        static void* manage(void* f, bool copy) {
            if (copy) return new F(*(F*)f);
            delete (F*)f;
            return nullptr;
        }
    };
    function() {}
    function(nullptr_t) {}
    template <class F> function(F f) : target_(new F(move(f))), call_(Held<F>::call), manage_(Held<F>::manage) {}
    function(const function& o) : target_(o.target_ ? o.manage_(o.target_, true) : nullptr), call_(o.call_), manage_(o.manage_) {}
    function(function&& o) : target_(exchange(o.target_, nullptr)), call_(o.call_), manage_(o.manage_) {}
    ~function() { if (target_) manage_(target_, false); }
    function& operator=(function o) {
        swap(target_, o.target_), swap(call_, o.call_), swap(manage_, o.manage_);
        return *this;
    }
    explicit operator bool() { return target_; }
    R operator()(A... a) {
        if (!target_) __undefined("an empty std::function is called");
        return call_(target_, forward<A>(a)...);
    }
};
