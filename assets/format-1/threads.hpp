// <thread>, <mutex>, <condition_variable>, <semaphore>, <latch> and <chrono>, in part.

namespace literals { namespace chrono_literals {} }
namespace chrono_literals {}
// Time is not modelled. All durations share one unit, and each look at a clock finds it further on.
using milli = void;
using micro = void;
using nano = void;
namespace chrono {
    struct __ticks {
        long count_;
        __ticks(long count = 0) : count_(count) {}
        long count() { return count_; }
        __ticks operator+(__ticks other) { return count_ + other.count_; }
        __ticks operator-(__ticks other) { return count_ - other.count_; }
        bool operator<(__ticks other) { return count_ < other.count_; }
        bool operator>(__ticks other) { return count_ > other.count_; }
    };
    template <class R, class Unit = void> using duration = __ticks;
    using nanoseconds = __ticks;
    using microseconds = __ticks;
    using milliseconds = __ticks;
    using seconds = __ticks;
    template <class D> D duration_cast(__ticks span) { return span; }
    struct steady_clock {
        using time_point = __ticks;
        static __ticks now() { thread_local long looks; return 1000 * ++looks; }
    };
    using system_clock = steady_clock;
    using high_resolution_clock = steady_clock;
}
namespace this_thread {
    void yield() {}
    template <class D> void sleep_for(D) {}
    template <class D> void sleep_until(D) {}
    size_t get_id() { return __thread_id(); }
}

// The arguments have moved to the new thread, so it is the one to destroy them.
template <class F, class... A> void __thread_main(F body, A... values) {
    invoke(body, move(values)...);
    __destroy(body);
    (__destroy(values), ...);
}
template <class F> size_t __start(F body) { return __spawn(__thread_main, move(body)); }

class thread {
    using id = size_t;
    size_t id_;
    thread() : id_(0) {}
    template <class F, class... A> explicit thread(F&& body, A&&... values)
        : id_(__spawn(__thread_main, forward<F>(body), forward<A>(values)...)) {}
    thread(const thread&) = delete;
    thread(thread&& other) : id_(exchange(other.id_, 0)) {}
    ~thread() { if (id_) __undefined("a std::thread that was neither joined nor detached is destroyed, which terminates the program"); }
    thread& operator=(thread&& other) { thread old(move(*this)); swap(other); return *this; }
    void swap(thread& other) { std::swap(id_, other.id_); }
    bool joinable() { return id_; }
    size_t get_id() { return id_; }
    void join() { __join(exchange(id_, 0)); }
    void detach() { id_ = 0; }
    static unsigned hardware_concurrency() { return 2; }
};
struct jthread : thread {
    jthread() {}
    template <class F, class... A> explicit jthread(F&& body, A&&... values) {
        id_ = __spawn(__thread_main, forward<F>(body), forward<A>(values)...);
    }
    jthread(const jthread&) = delete;
    jthread(jthread&& other) { swap(other); }
    ~jthread() { if (id_) join(); }
    jthread& operator=(jthread&& other) { jthread old(move(*this)); swap(other); return *this; }
};

// try_lock may fail even when the mutex is free ([thread.mutex.requirements.mutex]).
struct mutex : pthread_mutex_t {
    void lock() { __lock(owner_); }
    bool try_lock() { return __try_lock_weak(owner_); }
    void unlock() { __unlock(owner_); }
};
class recursive_mutex {
    mutex inner_;
    atomic<size_t> holder_;
    int depth_ = 0;
    void lock() {
        if (holder_.load(memory_order_relaxed) != __thread_id()) inner_.lock(), holder_.store(__thread_id(), memory_order_relaxed);
        ++depth_;
    }
    void unlock() { if (--depth_ == 0) holder_.store(0, memory_order_relaxed), inner_.unlock(); }
};

struct adopt_lock_t {};
struct defer_lock_t {};
struct try_to_lock_t {};
#define adopt_lock adopt_lock_t()
#define defer_lock defer_lock_t()
#define try_to_lock try_to_lock_t()

template <class M> class lock_guard {
    M* mutex_;
    explicit lock_guard(M& m) : mutex_(&m) { m.lock(); }
    lock_guard(M& m, adopt_lock_t) : mutex_(&m) {}
    lock_guard(const lock_guard&) = delete;
    ~lock_guard() { mutex_->unlock(); }
};
template <class M> class unique_lock {
    M* mutex_ = nullptr;
    bool owns_ = false;
    unique_lock() {}
    explicit unique_lock(M& m) : mutex_(&m) { lock(); }
    unique_lock(M& m, adopt_lock_t) : mutex_(&m), owns_(true) {}
    unique_lock(M& m, defer_lock_t) : mutex_(&m) {}
    unique_lock(M& m, try_to_lock_t) : mutex_(&m) { try_lock(); }
    unique_lock(const unique_lock&) = delete;
    unique_lock(unique_lock&& other) : mutex_(other.mutex_), owns_(exchange(other.owns_, false)) {}
    ~unique_lock() { if (owns_) mutex_->unlock(); }
    unique_lock& operator=(unique_lock&& other) {
        if (owns_) unlock();
        mutex_ = other.mutex_, owns_ = exchange(other.owns_, false);
        return *this;
    }
    void lock() { mutex_->lock(); owns_ = true; }
    bool try_lock() { return owns_ = mutex_->try_lock(); }
    void unlock() { mutex_->unlock(); owns_ = false; }
    bool owns_lock() { return owns_; }
    explicit operator bool() { return owns_; }
    M* release() { owns_ = false; return exchange(mutex_, nullptr); }
};

// A mutex is given back when the next one is taken. Any other lockable is locked in the order of addresses.
struct __no_mutex { void lock() {} void unlock() {} };
void __lock_all(mutex& a, mutex& b) { while (a.lock(), !__try_lock(b.owner_)) a.unlock(); }
void __lock_all(unique_lock<mutex>& a, unique_lock<mutex>& b) { __lock_all(*a.mutex_, *b.mutex_); a.owns_ = b.owns_ = true; }
template <class... M> void __lock_all(M&... each) {
    for (size_t done = 0, left = sizeof...(each); left--;) {
        size_t next = -1;
        ((size_t(&each) > done && size_t(&each) < next && (next = size_t(&each))), ...);
        ((size_t(&each) == next && (each.lock(), true)), ...);
        done = next;
    }
}
template <class A, class B, class... M> void lock(A& a, B& b, M&... more) { __lock_all(a, b, more...); }
template <class A, class B = __no_mutex, class C = __no_mutex> class scoped_lock {
    A* a_;
    B* b_ = nullptr;
    C* c_ = nullptr;
    explicit scoped_lock(A& a) : a_(&a) { a.lock(); }
    scoped_lock(A& a, B& b) : a_(&a), b_(&b) { lock(a, b); }
    scoped_lock(A& a, B& b, C& c) : a_(&a), b_(&b), c_(&c) { lock(a, b, c); }
    ~scoped_lock() {
        a_->unlock();
        if (b_) b_->unlock();
        if (c_) c_->unlock();
    }
};

// 0: not started, 1: running, 2: done.
bool __once_begin(atomic<int>& state) {
    int seen = 0;
    if (state.compare_exchange_strong(seen, 1, memory_order_acquire)) return true;
    if (seen != 2) while (state.load(memory_order_acquire) != 2) {}
    return false;
}
void __once_end(atomic<int>& state) { state.store(2, memory_order_release); }
struct once_flag { atomic<int> state_; };
template <class F, class... A> void call_once(once_flag& flag, F&& body, A&&... values) {
    if (__once_begin(flag.state_)) invoke(body, forward<A>(values)...), __once_end(flag.state_);
}

#define PTHREAD_ONCE_INIT {}
using pthread_once_t = once_flag;
int pthread_once(pthread_once_t* flag, void (*body)()) { call_once(*flag, body); return 0; }

struct condition_variable : pthread_cond_t {
    void notify_one() { pthread_cond_signal(this); }
    void notify_all() { pthread_cond_broadcast(this); }
    void wait(unique_lock<mutex>& held) { pthread_cond_wait(this, held.mutex_); }
    template <class P> void wait(unique_lock<mutex>& held, P ready) { while (!ready()) wait(held); }
};

template <long Most = INT_MAX> class counting_semaphore {
    atomic<long> count_;
    explicit counting_semaphore(long count) : count_(count) {}
    void release(long more = 1) { count_.fetch_add(more, memory_order_release); }
    bool try_acquire() {
        long seen = count_.load(memory_order_relaxed);
        return seen > 0 && count_.compare_exchange_strong(seen, seen - 1, memory_order_acquire, memory_order_relaxed);
    }
    void acquire() { while (!try_acquire()) {} }
};
using binary_semaphore = counting_semaphore<1>;
class latch {
    atomic<long> count_;
    explicit latch(long count) : count_(count) {}
    void count_down(long by = 1) { count_.fetch_sub(by, memory_order_release); }
    bool try_wait() { return count_.load(memory_order_acquire) == 0; }
    void wait() { while (!try_wait()) {} }
    void arrive_and_wait(long by = 1) { count_down(by); wait(); }
};
