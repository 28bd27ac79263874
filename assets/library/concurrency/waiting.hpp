// <condition_variable>, <semaphore>, <latch> and <barrier>, in part. The state of each is one cell, which only
// the machine interprets.
// Read for: condition_variable counting_semaphore binary_semaphore latch barrier

class condition_variable {
    long state_ = 0;

public:
    void notify_one() { __notify_one(state_); }
    void notify_all() { __notify_all(state_); }

    void wait(unique_lock<mutex>& held) {
        if (!held.owns_) __undefined("a condition variable is waited on with a lock that does not own its mutex");
        mutex* guard = held.mutex_;
        __sleep_on(state_, guard->state_);
        guard->lock();
    }

    template <class P> void wait(unique_lock<mutex>& held, P ready) {
        while (!ready())
            wait(held);
    }
};

template <long Most = INT_MAX> class counting_semaphore {
    long state_;

public:
    constexpr explicit counting_semaphore(long permits) : state_(__semaphore(permits, Most)) {}
    static constexpr long max() { return Most; }
    void release(long permits = 1) { __release(state_, permits); }
    bool try_acquire() { return __try_acquire_weak(state_); }
    void acquire() { __acquire(state_); }
};
using binary_semaphore = counting_semaphore<1>;

class latch {
    long state_;

public:
    constexpr explicit latch(long count) : state_(count) {
        if (count < 0) __undefined("a latch starts with a negative count");
    }

    void count_down(long by = 1) { __count_down(state_, by); }
    bool try_wait() const { return __test_zero(state_); }
    void wait() const { __await_zero(state_); }

    void arrive_and_wait(long by = 1) {
        count_down(by);
        wait();
    }
};

struct __no_completion {
    void operator()() const {}
};

template <class F = __no_completion> class barrier {
    long state_;
    F completion_;

    // The last to arrive runs the completion step. Gives the phase of the arrival.
    long arrived(long arrival) {
        if (arrival & 1) {
            completion_();
            __end_phase(state_);
        }
        return arrival >> 1;
    }

public:
    using arrival_token = long;

    explicit barrier(long expected) : state_(__barrier(expected)) {}
    barrier(long expected, F completion) : state_(__barrier(expected)), completion_(move(completion)) {}
    long arrive(long count = 1) { return arrived(__arrive(state_, count)); }
    void wait(long phase) const { __await_phase(state_, phase); }
    void arrive_and_wait() { wait(arrive()); }
    void arrive_and_drop() { arrived(__arrive_and_drop(state_, 1)); }
};
