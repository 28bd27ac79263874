// <pthread.h> and <threads.h>, in part.

#define PTHREAD_MUTEX_INITIALIZER {}
#define PTHREAD_COND_INITIALIZER {}
typedef unsigned long pthread_t;
struct pthread_mutex_t { atomic<size_t> owner_; };
struct pthread_cond_t { atomic<unsigned> signals_; };

int pthread_create(pthread_t* id, const void*, void* (*body)(void*), void* argument) {
    *id = __spawn(body, argument);
    return 0;
}
int pthread_join(pthread_t id, void** result) {
    void* returned = __join(id);
    if (result) *result = returned;
    return 0;
}
int pthread_detach(pthread_t) { return 0; }
void pthread_exit(void* result) { __exit_thread(result); }
pthread_t pthread_self() { return __thread_id(); }
int pthread_equal(pthread_t a, pthread_t b) { return a == b; }
int pthread_mutex_init(pthread_mutex_t* m, const void*) { atomic_init(&m->owner_, 0); return 0; }
int pthread_mutex_destroy(pthread_mutex_t*) { return 0; }
int pthread_mutex_lock(pthread_mutex_t* m) { __lock(m->owner_); return 0; }
int pthread_mutex_trylock(pthread_mutex_t* m) { return __try_lock(m->owner_) ? 0 : EBUSY; }
int pthread_mutex_unlock(pthread_mutex_t* m) { __unlock(m->owner_); return 0; }
int pthread_cond_init(pthread_cond_t* c, const void*) { atomic_init(&c->signals_, 0); return 0; }
int pthread_cond_destroy(pthread_cond_t*) { return 0; }
int pthread_cond_broadcast(pthread_cond_t* c) {
    c->signals_.fetch_add(1, memory_order_relaxed);
    c->signals_.notify_all();
    return 0;
}
int pthread_cond_signal(pthread_cond_t* c) { return pthread_cond_broadcast(c); }
// A failure of the weak compare-exchange stands for a spurious wake-up.
int pthread_cond_wait(pthread_cond_t* c, pthread_mutex_t* m) {
    unsigned seen = c->signals_.load(memory_order_relaxed);
    bool sleeps = c->signals_.compare_exchange_weak(seen, seen, memory_order_relaxed);
    __unlock(m->owner_);
    if (sleeps) c->signals_.wait(seen, memory_order_relaxed);
    __lock(m->owner_);
    return 0;
}

// <threads.h>
#define thrd_success 0
#define mtx_plain 0
typedef pthread_t thrd_t;
typedef pthread_mutex_t mtx_t;
int thrd_create(thrd_t* id, int (*body)(void*), void* argument) { return pthread_create(id, nullptr, body, argument); }
int thrd_join(thrd_t id, int* result) {
    int returned = (intptr_t)__join(id);
    if (result) *result = returned;
    return 0;
}
int mtx_init(mtx_t* m, int) { return pthread_mutex_init(m, nullptr); }
int mtx_lock(mtx_t* m) { return pthread_mutex_lock(m); }
int mtx_unlock(mtx_t* m) { return pthread_mutex_unlock(m); }
void mtx_destroy(mtx_t*) {}
