// findings: none
#include <assert.h>
#include <pthread.h>
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int base, sum;
static void setup(void) { base = 20; }
void* run(void* arg) {
    int id = *(int*)arg;
    pthread_once(&once, setup);
    pthread_mutex_lock(&lock); sum += base + id; pthread_mutex_unlock(&lock);
    return 0;
}
int main() {
    pthread_t t[2]; int ids[2], i;
    for (i = 0; i < 2; i++) { ids[i] = i; pthread_create(t + i, 0, run, &ids[i]); }
    for (i = 0; i < 2; i++) pthread_join(t[i], 0);
    assert(sum == 41);
}
