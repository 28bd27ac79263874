// What the library takes from the compiler, declared as C++.
//
// memorder never reads this header: all of it is built into `src/compile/`. It is here for a reader, and so that a real
// compiler can check the rest (`tests/library/check`). Every other header is read as if it stood in `namespace std`,
// whose names a program sees with or without `std::`.
//
// A program pays only for what it uses. A header with `Read for:` lines is left out unless the program, or a header
// that is read, has one of their words. `#if __mentions(a, b)` holds if the program has one of the words.
// `#if __whole_library` holds on a second attempt, after the program has failed to compile with less.

void* operator new(decltype(sizeof 0), void* place) noexcept;

namespace std {

// Types

using size_t = unsigned long;
using intptr_t = long;
using time_t = long;

enum memory_order {
    memory_order_relaxed,
    memory_order_consume,
    memory_order_acquire,
    memory_order_release,
    memory_order_acq_rel,
    memory_order_seq_cst,
};

// The library only passes atomics on, so their members are not declared.
template <class T> class atomic;
void atomic_thread_fence(memory_order order);

template <class T> T __atomic_load_n(const T* object, memory_order order);
template <class T, class U> void __atomic_store_n(T* object, U value, memory_order order);
template <class T, class U> T __atomic_exchange_n(T* object, U value, memory_order order);
template <class T>
bool __atomic_compare_exchange_n(T* object, T* expected, T next, bool weak, memory_order success, memory_order failure);

// Questions about types

// These two only help to declare what follows.
template <class T> T __by_value(T);
template <class T> using __decayed = decltype(__by_value(static_cast<T (*)()>(nullptr)()));

// The question is "integer", "float", "sign", "pointer" or "enum".
template <class T> constexpr bool __has(const char* question) {
    constexpr bool is_pointer = !__is_class(T) && requires(T value) { static_cast<const volatile void*>(value); };
    constexpr bool is_function_pointer = !__is_class(T) && requires(T value) { *value; };
    constexpr bool is_number = !__is_class(T) && !__is_enum(T) && requires(T value) { value * value; };
    constexpr bool is_integer = is_number && requires(T value) { value % value; };

    switch (question[0]) {
    case 'i':
        return is_integer;
    case 'f':
        return is_number && !is_integer;
    case 's':
        if constexpr (is_number) return T(-1) < T(0);
        return false;
    case 'p':
        return is_pointer || is_function_pointer;
    default:
        return __is_enum(T);
    }
}

// Values and calls

template <class T> struct __referred { using type = T; };
template <class T> struct __referred<T&> { using type = T; };

template <class T> constexpr typename __referred<T>::type&& move(T&& value) {
    return static_cast<typename __referred<T>::type&&>(value);
}

template <class T> constexpr T&& forward(typename __referred<T>::type& value) { return static_cast<T&&>(value); }
template <class T> T* addressof(T& object) { return __builtin_addressof(object); }

// The real one also takes a pointer to a member function.
template <class F, class... A> decltype(auto) invoke(F&& f, A&&... values) { return f(forward<A>(values)...); }

// Failing

// The execution ends with a failed assertion, with undefined behaviour, or as one that cannot be followed.
[[noreturn]] void __abort(const char* message);
[[noreturn]] void __undefined(const char* message);
[[noreturn]] void __unsupported(const char* message);
// A function that has this call does not compile once something uses it.
[[noreturn]] void __refuse(const char* what);

// Memory

// Room for so many objects, which are named as the elements of `owner`.
template <class T> T* __allocate(size_t count, const void* owner);
void __free(const void* block);
template <class T> void __destroy(T& object) { object.~T(); }
// Destroys the object and writes it, so that a later use is undefined and a concurrent one races.
template <class T> void __end_life(T& object);

template <class T, class U> void __copy_bytes(T* to, const U* from, size_t bytes);
template <class T> void __fill_bytes(T* to, int byte, size_t bytes);
template <class T> size_t __offset_of(T* object, const char* member);
template <class T> bool __same_members(const T& a, const T& b);

// Text. Interned text never changes, is no shared memory, and is equal to other such text only at the same address.

bool __is_text(const char* characters);
size_t __length(const char* text);
const char* __concatenate(const char* first, const char* second);
const char* __substring(const char* text, size_t from, size_t count);
// The text that `printf` would print.
template <class... A> const char* __printf(const char* layout, const A&... values);
void __print(const char* text);

class string;
template <class... A> string format(const char* layout, const A&... values);
template <class... A> int printf(const char* layout, const A&... values);

// Threads and the end of the program

size_t __thread_id();
size_t __next_thread_id();

// Starts a thread that calls `entry` with copies of the values, and gives its number. C++ wants a body for a
// template that is used with a lambda, so this one has the call, but not the thread.
template <class... A> size_t __spawn(typename __referred<void (*)(__decayed<A>...)>::type entry, A&&... values) {
    entry(forward<A>(values)...);
    return __next_thread_id();
}

size_t __spawn(void* (*entry)(void*), void* argument);
void* __join(size_t thread);
void __detach(size_t thread);
[[noreturn]] void __exit_thread(void* result);

void __at_exit(void (*handler)());
void __run_exit_list(int status);
[[noreturn]] void __exit_program();

// Synchronisation. Each takes the object's one cell. `src/program/sync.rs` lists the operations.

// POSIX's mutex, std::mutex and std::recursive_mutex. Trying one of the last two may fail spuriously.
long __lock(long& mutex);
long __lock_standard(long& mutex);
long __lock_recursive(long& mutex);
long __try_lock(long& mutex);
long __try_lock_standard(long& mutex);
long __try_lock_recursive(long& mutex);
long __unlock(long& mutex);

// The three parts of a wait on a condition variable, and what ends it.
long __enqueue(long& condition, long* mutex);
long __unlock_to_wait(long& mutex);
long __wake(long& condition);
long __notify_one(long& condition);
long __notify_all(long& condition);

long __acquire(long& semaphore);
long __try_acquire(long& semaphore);
long __try_acquire_weak(long& semaphore);
long __release(long& semaphore, long permits);

long __count_down(long& latch, long by);
long __test_zero(const long& latch);
long __await_zero(const long& latch);

// An arrival gives twice the phase, plus 1 if it is the last.
long __arrive(long& barrier, long count);
long __arrive_and_drop(long& barrier, long count);
long __end_phase(long& barrier);
long __await_phase(const long& barrier, long phase);

// Beginning says whether this thread is the one to run the function.
long __begin_once(long& flag);
long __begin_once(atomic<int>& guard);
long __end_once(long& flag);
long __end_once(atomic<int>& guard);

// Dropping says whether that was the last owner.
long __add_owner(long& count, const void* owned);
long __drop_owner(long& count, const void* owned);
long __count_owners(const long& count, const void* owned);

// POSIX's `_destroy` functions, after which the object may only be initialised again.
long __retire_mutex(long& mutex);
long __retire_condition(long& condition);
long __retire_semaphore(long& semaphore);
long __retire_barrier(long& barrier);

}  // namespace std
