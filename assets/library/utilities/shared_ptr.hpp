// std::shared_ptr, of <memory>. The count of owners is one cell, which only the machine interprets.
// Read for: shared_ptr make_shared

struct __owners { long count_; };

template <class T> class shared_ptr {
    T* pointer_ = nullptr;
    __owners* owners_ = nullptr;

public:
    shared_ptr() {}
    shared_ptr(nullptr_t) {}
    explicit shared_ptr(T* pointer) : pointer_(pointer), owners_(new __owners{1}) {}

    shared_ptr(const shared_ptr& other) : pointer_(other.pointer_), owners_(other.owners_) {
        if (owners_) __add_owner(owners_->count_, pointer_);
    }

    shared_ptr(shared_ptr&& other) { swap(other); }

    ~shared_ptr() {
        if (!owners_ || !__drop_owner(owners_->count_, pointer_)) return;
        delete pointer_;
        delete owners_;
    }

    shared_ptr& operator=(shared_ptr other) {
        swap(other);
        return *this;
    }

    void swap(shared_ptr& other) {
        std::swap(pointer_, other.pointer_);
        std::swap(owners_, other.owners_);
    }

    void reset() { *this = nullptr; }
    void reset(T* pointer) { *this = shared_ptr(pointer); }

    T* get() const { return pointer_; }
    T& operator*() const { return *pointer_; }
    T* operator->() const { return pointer_; }
    long use_count() const { return owners_ ? __count_owners(owners_->count_, pointer_) : 0; }
    explicit operator bool() const { return pointer_; }
    bool operator==(const shared_ptr& other) const { return pointer_ == other.pointer_; }
};

template <class T, class... A> shared_ptr<T> make_shared(A&&... values) {
    return shared_ptr<T>(new T(forward<A>(values)...));
}
