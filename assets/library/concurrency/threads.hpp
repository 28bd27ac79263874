// <thread>, in part. A handle holds the number of its thread, or 0. Sleeping and yielding order nothing.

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

// Starts a thread that the program's dialect implies.
template <class F> size_t __start(F body) { return __spawn(__thread_main, move(body)); }

class thread {
protected:
    size_t id_;

public:
    using id = size_t;

    thread() : id_(0) {}

    // The handle is whole before the thread starts, which may therefore look at it ([thread.thread.constr]).
    template <class F, class... A> explicit thread(F&& body, A&&... values) : id_(__next_thread_id()) {
        __spawn(__thread_main, forward<F>(body), forward<A>(values)...);
    }

    thread(const thread&) = delete;
    thread(thread&& other) : id_(exchange(other.id_, 0)) {}

    ~thread() {
        if (!id_) return;
        __undefined("a std::thread that was neither joined nor detached is destroyed, which terminates the program");
    }

    thread& operator=(thread&& other) {
        if (id_) __undefined("a std::thread that is still joinable is assigned to, which terminates the program");
        id_ = exchange(other.id_, 0);
        return *this;
    }

    void swap(thread& other) { std::swap(id_, other.id_); }
    bool joinable() const { return id_; }
    size_t get_id() const { return id_; }

    void join() {
        __join(id_);
        id_ = 0;
    }

    void detach() {
        __detach(id_);
        id_ = 0;
    }

    static unsigned hardware_concurrency() { return 2; }
};

class jthread : public thread {
public:
    jthread() {}

    template <class F, class... A> explicit jthread(F&& body, A&&... values) {
        id_ = __next_thread_id();
        __spawn(__thread_main, forward<F>(body), forward<A>(values)...);
    }

    jthread(const jthread&) = delete;
    jthread(jthread&& other) { swap(other); }

    ~jthread() {
        if (id_) join();
    }

    jthread& operator=(jthread&& other) {
        if (this != &other && id_) join();
        swap(other);
        return *this;
    }
};
