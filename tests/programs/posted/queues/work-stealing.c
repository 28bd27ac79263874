// findings: none
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
#define EMPTY (-1)
typedef struct { atomic_long top, bottom; atomic_int buffer[4]; } Deque;
Deque q = { .top = 0, .bottom = 1, .buffer = { 9 } };
int take(Deque *q) {
    long b = atomic_load_explicit(&q->bottom, memory_order_relaxed) - 1;
    atomic_store_explicit(&q->bottom, b, memory_order_relaxed);
    atomic_thread_fence(memory_order_seq_cst);
    long t = atomic_load_explicit(&q->top, memory_order_relaxed);
    int x = t <= b ? q->buffer[b % 4] : EMPTY;
    if (t == b && !atomic_compare_exchange_strong(&q->top, &t, t + 1)) x = EMPTY;
    if (t >= b) atomic_store_explicit(&q->bottom, b + 1, memory_order_relaxed);
    return x;
}
int steal(void *arg) {
    Deque *q = arg;
    long t = atomic_load_explicit(&q->top, memory_order_acquire);
    atomic_thread_fence(memory_order_seq_cst);
    if (t >= atomic_load_explicit(&q->bottom, memory_order_acquire)) return EMPTY;
    int x = atomic_load_explicit(&q->buffer[t % 4], memory_order_relaxed);
    return atomic_compare_exchange_strong(&q->top, &t, t + 1) ? x : EMPTY;
}
int main(void) {
    thrd_t thief; int stolen;
    thrd_create(&thief, steal, &q);
    int taken = take(&q);
    thrd_join(thief, &stolen);
    assert((taken == 9) != (stolen == 9));
}
