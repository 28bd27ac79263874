// std::unique_ptr, of <memory>, without deleters.
// Read for: unique_ptr make_unique __pointee

// All that differs between owning one object and owning an array.
template <class T> struct __pointee {
    using type = T;
    static void dispose(T* p) { delete p; }
    template <class... A> static T* make(A&&... values) { return new T(forward<A>(values)...); }
};

template <class T> struct __pointee<T[]> {
    using type = T;
    static void dispose(T* p) { delete[] p; }
    static T* make(size_t count) { return new T[count](); }
};

template <class Owned> class unique_ptr {
    using T = typename __pointee<Owned>::type;
    T* pointer_;

public:
    using element_type = T;

    constexpr unique_ptr() : pointer_(nullptr) {}
    constexpr unique_ptr(nullptr_t) : pointer_(nullptr) {}
    explicit unique_ptr(T* pointer) : pointer_(pointer) {}
    unique_ptr(const unique_ptr&) = delete;
    unique_ptr(unique_ptr&& other) : pointer_(other.release()) {}
    ~unique_ptr() { __pointee<Owned>::dispose(pointer_); }

    unique_ptr& operator=(unique_ptr&& other) {
        reset(other.release());
        return *this;
    }

    unique_ptr& operator=(const unique_ptr&) = delete;

    T* get() const { return pointer_; }
    T* release() { return exchange(pointer_, nullptr); }
    void reset(T* pointer = nullptr) { __pointee<Owned>::dispose(exchange(pointer_, pointer)); }
    void swap(unique_ptr& other) { std::swap(pointer_, other.pointer_); }

    T& operator*() const {
        if (T* pointer = pointer_) return *pointer;
        __undefined("a null pointer is dereferenced");
    }

    T* operator->() const { return addressof(**this); }
    T& operator[](size_t at) const { return pointer_[at]; }
    explicit operator bool() const { return pointer_; }
    bool operator==(nullptr_t) const { return !pointer_; }
    bool operator==(const unique_ptr& other) const { return pointer_ == other.pointer_; }
};

template <class T, class... A> unique_ptr<T> make_unique(A&&... values) {
    return unique_ptr<T>(__pointee<T>::make(forward<A>(values)...));
}
