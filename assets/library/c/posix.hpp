// <pthread.h>, <semaphore.h> and <threads.h>, in part. An object is one cell, which only the machine interprets.

#define PTHREAD_MUTEX_INITIALIZER {}
#define PTHREAD_COND_INITIALIZER {}
#define PTHREAD_ONCE_INIT {}
#define PTHREAD_BARRIER_SERIAL_THREAD (-1)
#define SEM_VALUE_MAX INT_MAX

typedef unsigned long pthread_t;
struct pthread_mutex_t { long state_; };
struct pthread_cond_t { long state_; };
struct pthread_once_t { long state_; };
struct pthread_barrier_t { long state_; };
struct sem_t { long state_; };

void __no_attributes(const void* attributes) {
    if (attributes) __unsupported("memorder does not support POSIX attributes");
}

int pthread_create(pthread_t* id, const void* attributes, void* (*body)(void*), void* argument) {
    __no_attributes(attributes);
    *id = __spawn(body, argument);
    return 0;
}

int pthread_join(pthread_t id, void** result) {
    void* returned = __join(id);
    if (result) *result = returned;
    return 0;
}

int pthread_detach(pthread_t id) {
    __detach(id);
    return 0;
}

void pthread_exit(void* result) { __exit_thread(result); }
pthread_t pthread_self() { return __thread_id(); }
int pthread_equal(pthread_t a, pthread_t b) { return a == b; }

int pthread_mutex_init(pthread_mutex_t* m, const void* attributes) {
    __no_attributes(attributes);
    m->state_ = 0;
    return 0;
}

int pthread_mutex_destroy(pthread_mutex_t* m) {
    __retire_mutex(m->state_);
    return 0;
}

int pthread_mutex_lock(pthread_mutex_t* m) {
    __lock(m->state_);
    return 0;
}

int pthread_mutex_trylock(pthread_mutex_t* m) { return __try_lock(m->state_) ? 0 : EBUSY; }

int pthread_mutex_unlock(pthread_mutex_t* m) {
    __unlock(m->state_);
    return 0;
}

// All of a wait but taking the mutex again.
void __sleep_on(long& condition, long& mutex) {
    __enqueue(condition, &mutex);
    __unlock_to_wait(mutex);
    __wake(condition);
}

int pthread_cond_init(pthread_cond_t* c, const void* attributes) {
    __no_attributes(attributes);
    c->state_ = 0;
    return 0;
}

int pthread_cond_destroy(pthread_cond_t* c) {
    __retire_condition(c->state_);
    return 0;
}

int pthread_cond_broadcast(pthread_cond_t* c) {
    __notify_all(c->state_);
    return 0;
}

int pthread_cond_signal(pthread_cond_t* c) {
    __notify_one(c->state_);
    return 0;
}

int pthread_cond_wait(pthread_cond_t* c, pthread_mutex_t* m) {
    __sleep_on(c->state_, m->state_);
    return pthread_mutex_lock(m);
}

int pthread_once(pthread_once_t* flag, void (*body)()) {
    if (__begin_once(flag->state_)) {
        body();
        __end_once(flag->state_);
    }
    return 0;
}

// A semaphore's first state: its maximum above its count, in 31 bits each.
constexpr long __semaphore(long permits, long most) {
    if (permits < 0 || permits > most) __undefined("a semaphore starts with a count that is out of its range");
    return (most < INT_MAX ? most : INT_MAX) << 31 | permits;
}

int sem_init(sem_t* s, int, unsigned permits) {
    s->state_ = __semaphore(permits, SEM_VALUE_MAX);
    return 0;
}

int sem_destroy(sem_t* s) {
    __retire_semaphore(s->state_);
    return 0;
}

int sem_wait(sem_t* s) {
    __acquire(s->state_);
    return 0;
}

int sem_trywait(sem_t* s) { return __try_acquire(s->state_) ? 0 : -1; }

int sem_post(sem_t* s) {
    __release(s->state_, 1);
    return 0;
}

// A barrier's first state: the arrivals that each phase expects above those still to come, in 20 bits each.
long __barrier(long expected) {
    if (expected < 0) __undefined("a barrier starts with a negative count");
    if (expected >> 20) __unsupported("memorder does not support a barrier for over a million arrivals");
    return expected << 20 | expected;
}

int pthread_barrier_init(pthread_barrier_t* b, const void* attributes, unsigned count) {
    __no_attributes(attributes);
    if (!count) return 22;  // EINVAL
    b->state_ = __barrier(count);
    return 0;
}

int pthread_barrier_destroy(pthread_barrier_t* b) {
    __retire_barrier(b->state_);
    return 0;
}

int pthread_barrier_wait(pthread_barrier_t* b) {
    long arrival = __arrive(b->state_, 1);
    if (arrival & 1) {
        __end_phase(b->state_);
        return PTHREAD_BARRIER_SERIAL_THREAD;
    }
    __await_phase(b->state_, arrival >> 1);
    return 0;
}

// <threads.h>
#define thrd_success 0
#define mtx_plain 0

typedef pthread_t thrd_t;
typedef pthread_mutex_t mtx_t;

// The result travels in a register, whatever its type.
int thrd_create(thrd_t* id, int (*body)(void*), void* argument) {
    return pthread_create(id, nullptr, reinterpret_cast<void* (*)(void*)>(body), argument);
}

int thrd_join(thrd_t id, int* result) {
    int returned = (intptr_t)__join(id);
    if (result) *result = returned;
    return 0;
}

int mtx_init(mtx_t* m, int kind) {
    if (kind != mtx_plain) __unsupported("memorder does not support any mtx_t but mtx_plain");
    return pthread_mutex_init(m, nullptr);
}

int mtx_lock(mtx_t* m) { return pthread_mutex_lock(m); }
int mtx_unlock(mtx_t* m) { return pthread_mutex_unlock(m); }
void mtx_destroy(mtx_t* m) { pthread_mutex_destroy(m); }
