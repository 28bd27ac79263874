// std::shared_ptr.

template <class T> class shared_ptr {
    T* pointer_ = nullptr;
    atomic<long>* owners_ = nullptr;
    shared_ptr() {}
    shared_ptr(nullptr_t) {}
    explicit shared_ptr(T* pointer) : pointer_(pointer), owners_(new atomic<long>(1)) {}
    shared_ptr(const shared_ptr& other) : pointer_(other.pointer_), owners_(other.owners_) {
        if (owners_) owners_->fetch_add(1, memory_order_relaxed);
    }
    shared_ptr(shared_ptr&& other) { swap(other); }
    // Only the last owner synchronizes with the others.
    ~shared_ptr() {
        if (!owners_ || owners_->fetch_sub(1, memory_order_release) != 1) return;
        owners_->load(memory_order_acquire);
        delete pointer_;
        delete owners_;
    }
    shared_ptr& operator=(shared_ptr other) { swap(other); return *this; }
    void swap(shared_ptr& other) { std::swap(pointer_, other.pointer_), std::swap(owners_, other.owners_); }
    void reset() { *this = nullptr; }
    void reset(T* pointer) { *this = shared_ptr(pointer); }
    T* get() { return pointer_; }
    T& operator*() { return *pointer_; }
    T* operator->() { return pointer_; }
    long use_count() { return owners_ ? owners_->load(memory_order_relaxed) : 0; }
    explicit operator bool() { return pointer_; }
    bool operator==(const shared_ptr& other) { return pointer_ == other.pointer_; }
};
template <class T, class... A> shared_ptr<T> make_shared(A&&... values) {
    return shared_ptr<T>(new T(forward<A>(values)...));
}
