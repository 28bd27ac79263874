// <mutex>, in part. A mutex or a flag is one cell, which only the machine interprets.

class mutex {
    friend class condition_variable;
    long state_ = 0;

public:
    void lock() { __lock_standard(state_); }
    bool try_lock() { return __try_lock_standard(state_); }
    void unlock() { __unlock(state_); }
};

class recursive_mutex {
    long state_ = 0;

public:
    void lock() { __lock_recursive(state_); }
    bool try_lock() { return __try_lock_recursive(state_); }
    void unlock() { __unlock(state_); }
};

struct adopt_lock_t {};
struct defer_lock_t {};
struct try_to_lock_t {};
#define adopt_lock adopt_lock_t()
#define defer_lock defer_lock_t()
#define try_to_lock try_to_lock_t()

template <class M> class lock_guard {
    M* mutex_;

public:
    explicit lock_guard(M& m) : mutex_(&m) { m.lock(); }
    lock_guard(M& m, adopt_lock_t) : mutex_(&m) {}
    lock_guard(const lock_guard&) = delete;
    ~lock_guard() { mutex_->unlock(); }
};

template <class M> class unique_lock {
    friend class condition_variable;
    M* mutex_ = nullptr;
    bool owns_ = false;

    M* lockable() {
        if (!mutex_ || owns_)
            __undefined("a unique_lock that has no mutex, or owns it already, is locked, which throws");
        return mutex_;
    }

public:
    unique_lock() {}
    explicit unique_lock(M& m) : mutex_(&m) { lock(); }
    unique_lock(M& m, adopt_lock_t) : mutex_(&m), owns_(true) {}
    unique_lock(M& m, defer_lock_t) : mutex_(&m) {}
    unique_lock(M& m, try_to_lock_t) : mutex_(&m) { try_lock(); }
    unique_lock(const unique_lock&) = delete;
    unique_lock(unique_lock&& other) { swap(other); }

    ~unique_lock() {
        if (owns_) mutex_->unlock();
    }

    unique_lock& operator=(unique_lock&& other) {
        unique_lock taken(move(other));
        swap(taken);
        return *this;
    }

    void swap(unique_lock& other) {
        std::swap(mutex_, other.mutex_);
        std::swap(owns_, other.owns_);
    }

    void lock() {
        lockable()->lock();
        owns_ = true;
    }

    bool try_lock() { return owns_ = lockable()->try_lock(); }

    void unlock() {
        if (!owns_) __undefined("a unique_lock that does not own its mutex is unlocked, which throws");
        mutex_->unlock();
        owns_ = false;
    }

    bool owns_lock() const { return owns_; }
    explicit operator bool() const { return owns_; }

    M* release() {
        owns_ = false;
        return exchange(mutex_, nullptr);
    }
};

// The index of the first that fails, after giving the others back, or -1.
template <class A> int __try_each(A& a) { return a.try_lock() ? -1 : 0; }

template <class A, class B, class... M> int __try_each(A& a, B& b, M&... more) {
    if (!a.try_lock()) return 0;
    int failed = __try_each(b, more...);
    if (failed < 0) return -1;
    a.unlock();
    return failed + 1;
}

template <class A, class B, class... M> int try_lock(A& a, B& b, M&... more) { return __try_each(a, b, more...); }

// It never waits for one mutex while it holds another ([thread.lock.algorithm]).
template <class A, class B, class... M> void lock(A& a, B& b, M&... more) {
    while (true) {
        a.lock();
        if (__try_each(b, more...) < 0) return;
        a.unlock();
    }
}

// Fills the places of a `scoped_lock` that has fewer than four mutexes.
struct __no_mutex {
    void unlock() {}
};

template <class A, class B = __no_mutex, class C = __no_mutex, class D = __no_mutex> class scoped_lock {
    A* a_;
    B* b_ = nullptr;
    C* c_ = nullptr;
    D* d_ = nullptr;

public:
    explicit scoped_lock(A& a) : a_(&a) { a.lock(); }
    scoped_lock(A& a, B& b) : a_(&a), b_(&b) { lock(a, b); }
    scoped_lock(A& a, B& b, C& c) : a_(&a), b_(&b), c_(&c) { lock(a, b, c); }
    scoped_lock(A& a, B& b, C& c, D& d) : a_(&a), b_(&b), c_(&c), d_(&d) { lock(a, b, c, d); }
    scoped_lock(const scoped_lock&) = delete;

    ~scoped_lock() {
        a_->unlock();
        if (b_) b_->unlock();
        if (c_) c_->unlock();
        if (d_) d_->unlock();
    }
};

// The guard of a function's static variable.
bool __once_begin(atomic<int>& guard) { return __begin_once(guard); }
void __once_end(atomic<int>& guard) { __end_once(guard); }

class once_flag {
    template <class F, class... A> friend void call_once(once_flag&, F&&, A&&...);
    long state_ = 0;
};

template <class F, class... A> void call_once(once_flag& flag, F&& body, A&&... values) {
    if (__begin_once(flag.state_)) invoke(body, forward<A>(values)...), __end_once(flag.state_);
}
