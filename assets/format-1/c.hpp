// The C library and the compilers' builtins. Names that start with two underscores and are
// not defined in this folder are in src/program/lower/intrinsics.rs.

#define __cplusplus 202400L
#define __GNUC__ 15
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define EBUSY 16
#define CHAR_BIT 8
#define INT_MAX 2147483647
#define INT_MIN (-INT_MAX - 1)
#define UINT_MAX 4294967295u
#define LONG_MAX 9223372036854775807L
#define LONG_MIN (-LONG_MAX - 1)
#define LLONG_MAX LONG_MAX
#define ULONG_MAX 18446744073709551615ul
#define ULLONG_MAX ULONG_MAX
#define SIZE_MAX ULONG_MAX
#define UINT8_MAX 255
#define UINT16_MAX 65535
#define INT32_MAX INT_MAX
#define UINT32_MAX UINT_MAX
#define INT64_MAX LONG_MAX
#define UINT64_MAX ULONG_MAX
#define PRIu32 "u"
#define PRId64 "ld"
#define PRIu64 "lu"
#define stdout 1
#define stderr 2

#define ATOMIC_FLAG_INIT {}
#define ATOMIC_VAR_INIT(value) {value}
#define __ATOMIC_RELAXED memory_order_relaxed
#define __ATOMIC_CONSUME memory_order_consume
#define __ATOMIC_ACQUIRE memory_order_acquire
#define __ATOMIC_RELEASE memory_order_release
#define __ATOMIC_ACQ_REL memory_order_acq_rel
#define __ATOMIC_SEQ_CST memory_order_seq_cst
#define __atomic_load(p, to, order) (void)(*(to) = __atomic_load_n(p, order))
#define __atomic_store(p, from, order) __atomic_store_n(p, *(from), order)
#define __atomic_exchange(p, from, to, order) (void)(*(to) = __atomic_exchange_n(p, *(from), order))
#define __atomic_compare_exchange(p, seen, from, ...) __atomic_compare_exchange_n(p, seen, *(from), __VA_ARGS__)
#define __atomic_always_lock_free(size, p) true
#define __atomic_is_lock_free(size, p) true
#define __sync_synchronize() atomic_thread_fence(memory_order_seq_cst)
#define __sync_fetch_and_add(p, value) atomic_fetch_add(p, value)
#define __sync_fetch_and_sub(p, value) atomic_fetch_sub(p, value)
#define __sync_fetch_and_or(p, value) atomic_fetch_or(p, value)
#define __sync_fetch_and_and(p, value) atomic_fetch_and(p, value)
#define __sync_add_and_fetch(p, value) __atomic_add_fetch(p, value, memory_order_seq_cst)
#define __sync_sub_and_fetch(p, value) __atomic_sub_fetch(p, value, memory_order_seq_cst)
#define __sync_lock_test_and_set(p, value) __atomic_exchange_n(p, value, memory_order_acquire)
#define __sync_lock_release(p) __atomic_store_n(p, 0, memory_order_release)
#define __builtin_expect(value, likely) (value)

template <class T, class U, class V> T __sync_val_compare_and_swap(T* p, U old, V next) {
    T seen = old;
    atomic_compare_exchange_strong(p, &seen, next);
    return seen;
}
template <class T, class U, class V> bool __sync_bool_compare_and_swap(T* p, U old, V next) {
    T seen = old;
    return atomic_compare_exchange_strong(p, &seen, next);
}

// Sleeping and yielding order nothing.
int sched_yield() { return 0; }
int pthread_yield() { return 0; }
void thrd_yield() {}
unsigned sleep(unsigned) { return 0; }
int usleep(unsigned) { return 0; }
void _mm_pause() {}
void __builtin_ia32_pause() {}

void abort() { __abort("the program calls abort()"); }
void terminate() { __abort("the program calls std::terminate()"); }
void __builtin_unreachable() { __undefined("control reaches code that is marked unreachable"); }
void exit(int) { __exit_program(); }
void free(void* block) { if (block) __free(block); }

template <class T> T* memcpy(T* to, const T* from, size_t bytes) {
    for (size_t i = 0; i < bytes / sizeof(T); ++i) __copy_bits(to[i], from[i]);
    return to;
}
template <class T> T* memset(T* to, int byte, size_t bytes) {
    T* pattern = (T*)calloc(1, sizeof(T));
    if constexpr (sizeof(T) == 1) *(char*)pattern = byte;
    else if (byte != 0) __unsupported("memset with a value other than 0");
    for (size_t i = 0; i < bytes / sizeof(T); ++i) __copy_bits(to[i], *pattern);
    free(pattern);
    return to;
}
size_t strlen(const char* text) { return __length(__text(text)); }
int strcmp(const char* a, const char* b) {
    while (*a && *a == *b) ++a, ++b;
    return (unsigned char)*a - (unsigned char)*b;
}
char* strcpy(char* to, const char* from) {
    for (size_t i = 0; (to[i] = from[i]); ++i) {}
    return to;
}

int __put(const char* text) { __print(text); return __length(text); }
int puts(const char* text) { return printf("%s\n", text); }
int putchar(int c) { printf("%c", c); return c; }
int fflush(int) { return 0; }
void perror(const char* text) { puts(text); }
template <class... A> int fprintf(int, const char* layout, A... values) { return printf(layout, values...); }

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
