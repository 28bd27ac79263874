// findings: none
#include <assert.h>
#include <pthread.h>
#define READ_ONCE(x) __atomic_load_n(&(x), __ATOMIC_RELAXED)
#define WRITE_ONCE(x, v) do { __atomic_store_n(&(x), (v), __ATOMIC_RELAXED); } while (0)
#define smp_wmb() __atomic_thread_fence(__ATOMIC_RELEASE)
#define smp_rmb() \
        __atomic_thread_fence(__ATOMIC_ACQUIRE)
#define unlikely(x) __builtin_expect(!!(x), 0)
#define cpu_relax() asm volatile("pause" ::: "memory")
static struct clock { unsigned seq; long sec, nsec; } clk __attribute__((aligned(64)));
static void *tick(void *arg __attribute__((unused))) {
	WRITE_ONCE(clk.seq, READ_ONCE(clk.seq) + 1); smp_wmb();
	WRITE_ONCE(clk.sec, 1); WRITE_ONCE(clk.nsec, 1);
	smp_wmb(); WRITE_ONCE(clk.seq, 2);
	pthread_exit(NULL);
}
int main(void) {
	pthread_t t; unsigned s; long a, b;
	if (pthread_create(&t, NULL, &tick, NULL) != 0) { perror("pthread_create"); return 1; }
retry:
	s = READ_ONCE(clk.seq);
	if (unlikely(s & 1)) { cpu_relax(); goto retry; }
	smp_rmb(); a = READ_ONCE(clk.sec); b = READ_ONCE(clk.nsec); smp_rmb();
	if (READ_ONCE(clk.seq) != s) goto retry;
	assert(a == b);
	return pthread_join(t, NULL);
}
