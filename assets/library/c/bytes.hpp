// <cstring>, <cctype> and <cstdlib>, in part. Memory is typed, so `memcpy` and its kin keep their pointers' types.
// Read for: memcpy memmove memset memcmp strlen strcmp strncmp strcpy strncpy strcat snprintf offsetof
// Read for: isdigit isalpha isspace toupper tolower atoi rand srand RAND_MAX

#define offsetof(type, member) __offset_of((type*)0, #member)
#define RAND_MAX 2147483647

template <class T, class U> T* memmove(T* to, const U* from, size_t bytes) {
    __copy_bytes(to, from, bytes);
    return to;
}

template <class T, class U> T* memcpy(T* to, const U* from, size_t bytes) {
    __copy_bytes(to, from, bytes);
    return to;
}

template <class T> T* memset(T* to, int byte, size_t bytes) {
    __fill_bytes(to, byte, bytes);
    return to;
}

int memcmp(const char* a, const char* b, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        if (a[i] != b[i]) return (unsigned char)a[i] - (unsigned char)b[i];
    }
    return 0;
}

size_t strlen(const char* text) {
    size_t length = 0;
    while (text[length])
        ++length;
    return length;
}

int strncmp(const char* a, const char* b, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        unsigned char left = a[i];
        unsigned char right = b[i];
        if (left != right || !left) return left - right;
    }
    return 0;
}

int strcmp(const char* a, const char* b) { return strncmp(a, b, -1); }

char* strcpy(char* to, const char* from) {
    for (size_t i = 0; (to[i] = from[i]); ++i) {}
    return to;
}

char* strncpy(char* to, const char* from, size_t count) {
    for (size_t i = 0; i < count; ++i)
        to[i] = *from ? *from++ : 0;
    return to;
}

char* strcat(char* to, const char* from) {
    strcpy(to + strlen(to), from);
    return to;
}

template <class... A> int snprintf(char* to, size_t room, const char* layout, A... values) {
    const char* text = __printf(layout, values...);
    if (room) strcpy(to, __substring(text, 0, room - 1));
    return __length(text);
}

int isdigit(int c) { return c >= '0' && c <= '9'; }
int isspace(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
int toupper(int c) { return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c; }
int tolower(int c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }
int isalpha(int c) { return toupper(c) != tolower(c); }

int atoi(const char* text) {
    while (isspace(*text))
        ++text;
    int sign = *text == '-' ? -1 : 1;
    int value = 0;
    if (*text == '-' || *text == '+') ++text;
    while (isdigit(*text))
        value = 10 * value + sign * (*text++ - '0');
    return value;
}

// Each thread has a sequence of its own, so that asking for a number is no step.
unsigned long& __random_state() {
    thread_local unsigned long state = 1;
    return state;
}

void srand(unsigned seed) { __random_state() = seed; }

// The upper bits of a linear congruential generator.
int rand() { return (__random_state() = __random_state() * 6364136223846793005ul + 1442695040888963407ul) >> 33; }
