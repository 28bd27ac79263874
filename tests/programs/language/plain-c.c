#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct node { struct node *next; _Atomic int hits; char name[8]; } node;
typedef struct { _Atomic(node *) head; atomic_size_t length; } list_t;
typedef enum { OFF, ON } mode;
static list_t list;
static void add(list_t *l, const char *name) {
    node *n = malloc(sizeof *n);
    atomic_init(&n->hits, 0);
    strcpy(n->name, name);
    n->next = atomic_load(&l->head);
    atomic_store_explicit(&l->head, n, memory_order_release);
    l->length++;
}
static void *work(void *argument) { return (void *)((intptr_t)argument * 2); }
int main(int argc, char **argv) {
    struct point { int x, y; } points[2] = {{1, 2}, {.y = 5}}, copy;
    int *zeros = calloc(4, sizeof(int));
    mode m = ON; bool yes = true;
    add(&list, "one"); add(&list, "three");
    for (struct node *n = list.head, *next; n != NULL; n = next) {
        n->hits += strlen(n->name);
        printf("%s:%d ", n->name, n->hits);
        next = n->next;
        free(n);
    }
    memcpy(&copy, &points[1], sizeof copy);
    memset(points, 0, sizeof(points));
    copy = (struct point){copy.y, 9};
    pthread_t t; void *result;
    pthread_create(&t, NULL, work, (void *)21);
    pthread_join(t, &result);
    uintptr_t tagged = (uintptr_t)zeros | 1;
    printf("%zu %d %d %d %d %d %ld %d\n", atomic_load(&list.length), copy.x, points[0].y, zeros[3], m, yes, (long)result, *(int *)(tagged & ~(uintptr_t)1));
    puts("done");
    free(zeros);
    return EXIT_SUCCESS;
}
