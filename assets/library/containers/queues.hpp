// <deque>, <queue> and <stack>, in part.
// Read for: deque queue stack
//
// Each element is an object of its own, so a reference to it outlives every change at the ends but its own removal
// ([deque.modifiers]). A ring of pointers keeps their order.

template <class T> struct __deque_iterator {
    T* const* ring_;
    size_t mask_;
    long at_;

    T& operator*() const { return *ring_[at_ & mask_]; }
    T* operator->() const { return ring_[at_ & mask_]; }
    T& operator[](long by) const { return *(*this + by); }
    __deque_iterator operator+(long by) const { return {ring_, mask_, at_ + by}; }
    __deque_iterator operator-(long by) const { return {ring_, mask_, at_ - by}; }
    long operator-(const __deque_iterator& other) const { return at_ - other.at_; }

    __deque_iterator& operator++() {
        ++at_;
        return *this;
    }

    __deque_iterator& operator--() {
        --at_;
        return *this;
    }

    __deque_iterator operator++(int) { return {ring_, mask_, at_++}; }
    __deque_iterator operator--(int) { return {ring_, mask_, at_--}; }
    bool operator==(const __deque_iterator& other) const { return at_ == other.at_; }
    bool operator<(const __deque_iterator& other) const { return at_ < other.at_; }
};

template <class T> class deque {
    T** data_ = nullptr;
    size_t size_ = 0;
    // A power of two.
    size_t capacity_ = 0;
    long first_ = 0;

    T*& slot(long index) const { return data_[(first_ + index) & (capacity_ - 1)]; }

    T& element(size_t at) const {
        if (at >= size_) __undefined("an element that a queue, a stack or a deque does not have is used");
        return *slot(at);
    }

    // Makes an element, and room for one more pointer.
    template <class... A> T* make(size_t count, A&&... values) {
        T* made = __allocate<T>(1, this);
        new (made) T(forward<A>(values)...);
        if (count < capacity_) return made;
        size_t capacity = count ? 2 * count : 4;
        T** ring = __allocate<T*>(capacity, this);
        for (size_t i = 0; i < count; ++i)
            ring[i] = slot(i);
        free(exchange(data_, ring));
        capacity_ = capacity;
        first_ = 0;
        return made;
    }

    static void dispose(T& element) {
        __destroy(element);
        __free(addressof(element));
    }

public:
    using value_type = T;
    using size_type = size_t;
    using iterator = __deque_iterator<T>;
    using const_iterator = __deque_iterator<const T>;

    deque() {}
    explicit deque(size_t count) { resize(count); }

    deque(size_t count, const T& value) {
        while (count--)
            push_back(value);
    }

    deque(initializer_list<T> values) {
        for (const T& value : values)
            push_back(value);
    }

    deque(const deque& other) {
        for (const T& value : other)
            push_back(value);
    }

    deque(deque&& other) { swap(other); }

    ~deque() {
        clear();
        free(data_);
    }

    deque& operator=(deque other) {
        swap(other);
        return *this;
    }

    void swap(deque& other) {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
        std::swap(first_, other.first_);
    }

    size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    iterator begin() { return end() - size_; }
    const_iterator begin() const { return end() - size_; }
    iterator end() { return {data_, capacity_ - 1, first_ + long(size_)}; }
    const_iterator end() const { return {data_, capacity_ - 1, first_ + long(size_)}; }
    T& at(size_t at) { return element(at); }
    const T& at(size_t at) const { return element(at); }
    T& operator[](size_t at) { return element(at); }
    const T& operator[](size_t at) const { return element(at); }
    T& front() { return element(0); }
    const T& front() const { return element(0); }
    T& back() { return element(size_ - 1); }
    const T& back() const { return element(size_ - 1); }

    template <class... A> T& emplace_back(A&&... values) {
        size_t count = size_;
        T* made = make(count, forward<A>(values)...);
        slot(count) = made;
        size_ = count + 1;
        return *made;
    }

    template <class... A> T& emplace_front(A&&... values) {
        size_t count = size_;
        T* made = make(count, forward<A>(values)...);
        --first_;
        slot(0) = made;
        size_ = count + 1;
        return *made;
    }

    void push_back(const T& value) { emplace_back(value); }
    void push_back(T&& value) { emplace_back(move(value)); }
    void push_front(const T& value) { emplace_front(value); }
    void push_front(T&& value) { emplace_front(move(value)); }

    void pop_back() {
        dispose(back());
        --size_;
    }

    // An empty ring starts afresh, so that a queue that is filled and drained comes back to the same state.
    void pop_front() {
        dispose(front());
        first_ = --size_ ? first_ + 1 : 0;
    }

    void clear() {
        for (size_t i = 0, count = size_; i < count; ++i)
            dispose(*slot(i));
        size_ = 0;
    }

    void resize(size_t count) {
        while (size_ < count)
            emplace_back();
        while (size_ > count)
            pop_back();
    }

    iterator erase(iterator at) {
        long index = at - begin();
        dispose(element(index));
        for (long i = index, last = --size_; i < last; ++i)
            slot(i) = slot(i + 1);
        return begin() + index;
    }

    iterator insert(iterator at, T value) {
        long index = at - begin();
        emplace_back(move(value));
        for (long i = size_ - 1; i > index; --i)
            std::swap(slot(i), slot(i - 1));
        return begin() + index;
    }

    bool operator==(const deque& other) const {
        bool same = size_ == other.size_;
        for (size_t i = 0; same && i < size_; ++i)
            same = *slot(i) == *other.slot(i);
        return same;
    }
};

template <class T> class queue {
    deque<T> elements_;

public:
    using value_type = T;
    using size_type = size_t;

    size_t size() const { return elements_.size(); }
    bool empty() const { return elements_.empty(); }
    T& front() { return elements_.front(); }
    const T& front() const { return elements_.front(); }
    T& back() { return elements_.back(); }
    const T& back() const { return elements_.back(); }
    void push(const T& value) { elements_.emplace_back(value); }
    void push(T&& value) { elements_.emplace_back(move(value)); }
    template <class... A> T& emplace(A&&... values) { return elements_.emplace_back(forward<A>(values)...); }
    void pop() { elements_.pop_front(); }
    void swap(queue& other) { elements_.swap(other.elements_); }
};

template <class T> class stack {
    deque<T> elements_;

public:
    using value_type = T;
    using size_type = size_t;

    size_t size() const { return elements_.size(); }
    bool empty() const { return elements_.empty(); }
    T& top() { return elements_.back(); }
    const T& top() const { return elements_.back(); }
    void push(const T& value) { elements_.emplace_back(value); }
    void push(T&& value) { elements_.emplace_back(move(value)); }
    template <class... A> T& emplace(A&&... values) { return elements_.emplace_back(forward<A>(values)...); }
    void pop() { elements_.pop_back(); }
    void swap(stack& other) { elements_.swap(other.elements_); }
};
