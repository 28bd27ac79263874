// <functional>, in part.
// Read for: function reference_wrapper ref cref mem_fn less greater plus

template <class T> class reference_wrapper {
    T* target_;

public:
    reference_wrapper(T& target) : target_(addressof(target)) {}
    operator T&() const { return *target_; }
    T& get() const { return *target_; }
    template <class... A> auto operator()(A&&... a) const { return invoke(*target_, forward<A>(a)...); }
};

template <class T> reference_wrapper<T> ref(T& target) { return target; }
template <class T> reference_wrapper<T> ref(reference_wrapper<T> same) { return same; }
template <class T> reference_wrapper<const T> cref(const T& target) { return target; }
template <class F> F mem_fn(F f) { return f; }

template <class T> struct less {
    bool operator()(const T& a, const T& b) const { return a < b; }
};

template <class T> struct greater {
    bool operator()(const T& a, const T& b) const { return a > b; }
};

template <class T> struct plus {
    T operator()(const T& a, const T& b) const { return a + b; }
};

// It keeps its target on the heap, beside two functions that know the target's type.
template <class Signature> class function;

template <class R, class... A> class function<R(A...)> {
    void* target_ = nullptr;
    R (*call_)(void*, A&&...) = nullptr;
    // Copies the target, or destroys it.
    void* (*manage_)(void*, bool) = nullptr;

    template <class F> struct Held {
        static R call(void* f, A&&... a) { return R(invoke(*(F*)f, forward<A>(a)...)); }

        static void* manage(void* f, bool copy) {
            if (copy) return new F(*(const F*)f);
            delete (F*)f;
            return nullptr;
        }
    };

public:
    function() {}
    function(nullptr_t) {}

    template <class F> function(F f) : call_(Held<F>::call), manage_(Held<F>::manage) {
        if constexpr (__has<F>("pointer")) {
            if (!f) return;
        }
        target_ = new F(move(f));
    }

    function(const function& other)
        : target_(other.target_ ? other.manage_(other.target_, true) : nullptr),
          call_(other.call_),
          manage_(other.manage_) {}
    function(function&& other)
        : target_(exchange(other.target_, nullptr)), call_(other.call_), manage_(other.manage_) {}

    ~function() {
        if (target_) manage_(target_, false);
    }

    function& operator=(function other) {
        swap(other);
        return *this;
    }

    void swap(function& other) {
        std::swap(target_, other.target_);
        std::swap(call_, other.call_);
        std::swap(manage_, other.manage_);
    }

    explicit operator bool() const { return target_; }
    bool operator==(nullptr_t) const { return !target_; }

    R operator()(A... a) const {
        if (!target_) __undefined("an empty std::function is called");
        return call_(target_, forward<A>(a)...);
    }
};
