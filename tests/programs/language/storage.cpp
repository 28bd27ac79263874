#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>

struct Loud {
    const char* name;
    Loud(const char* name) : name(name) { printf("+%s ", name); }
    ~Loud() { printf("-%s ", name); }
};
struct Limit {
    int most;
    constexpr Limit(int most) : most(most) {}
};

extern Limit limit;
int doubled = 2 * limit.most;
Limit limit(21);

Loud global("global");
thread_local Loud first("first");
thread_local Loud second("second");

int remembered(int given) {
    thread_local int own = given;
    static Loud once("once");
    return own;
}
bool holds(const Loud&) { return true; }

struct Empty {};
struct Padded : Empty {
    char tag;
    alignas(32) int count;
};
struct Record { int id; short marks[2]; long total; };
struct View { const Loud& seen; };

int main() {
    printf("%d %zu %zu %zu\n", doubled, sizeof(Padded), alignof(Padded), offsetof(Record, total));
    Record record{1, {2, 3}, 4};
    memset(&record, 0xff, sizeof(int) + sizeof(short));
    printf("%d %d %d %ld\n", record.id, record.marks[0], record.marks[1], record.total);

    int next = 0;
    int counted[] = {next, ++next, next++};
    printf("%d %d %d\n", counted[0], counted[1], counted[2]);
    holds("a") && holds("b") && puts("both");
    {
        View view{Loud("viewed")};
        puts(view.seen.name);
    }

    puts(second.name);
    printf("%d\n", remembered(7));
    printf("%d\n", remembered(8));
    atexit([] { printf("handler "); });
    Loud local("local");
    exit(0);
}
