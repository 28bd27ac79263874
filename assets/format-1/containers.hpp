// <array>, <vector>, <deque>, <queue> and <stack>, in part. An iterator is a pointer.

template <class T, size_t N> struct array {
    using value_type = T;
    using iterator = T*;
    T elements_[N];
    T& operator[](size_t at) { return elements_[at]; }
    T& at(size_t at) { return elements_[at]; }
    T& front() { return elements_[0]; }
    T& back() { return elements_[N - 1]; }
    T* data() { return elements_; }
    T* begin() { return elements_; }
    T* end() { return elements_ + N; }
    static constexpr size_t size() { return N; }
    static constexpr bool empty() { return N == 0; }
    void fill(const T& value) { for (T& element : elements_) element = value; }
};

template <class T> class vector {
    using value_type = T;
    using size_type = size_t;
    using iterator = T*;
    using const_iterator = T*;
    T* data_;
    size_t size_, capacity_;
    void start(size_t count) { data_ = count ? __allocate<T>(count, this) : nullptr, size_ = capacity_ = count; }
    T* relocate(size_t count, size_t capacity, T* fresh) {
        T* old = data_;
        for (size_t i = 0; i < count; ++i) new (fresh + i) T(move(old[i])), __destroy(old[i]);
        if (old) __free(old);
        capacity_ = capacity;
        return data_ = fresh;
    }
    void shrink(size_t count) {
        for (size_t i = count, last = size_; i < last; ++i) __destroy(data_[i]);
        size_ = count;
    }

    vector() { start(0); }
    explicit vector(size_t count) { start(count); for (T& element : *this) new (&element) T(); }
    vector(size_t count, const T& value) { start(count); for (T& element : *this) new (&element) T(value); }
    vector(T* first, T* last) { start(last - first); for (T& element : *this) new (&element) T(*first++); }
    vector(initializer_list<T> values) : vector(values.begin(), values.end()) {}
    vector(const vector& other) : vector(other.begin(), other.end()) {}
    vector(vector&& other) { start(0); swap(other); }
    ~vector() { if (T* data = data_) shrink(0), __free(data); }
    vector& operator=(vector other) { swap(other); return *this; }
    void swap(vector& o) { std::swap(data_, o.data_), std::swap(size_, o.size_), std::swap(capacity_, o.capacity_); }

    size_t size() { return size_; }
    size_t capacity() { return capacity_; }
    bool empty() { return size_ == 0; }
    T* data() { return data_; }
    T* begin() { return data_; }
    T* end() { return data_ + size_; }
    T* cbegin() { return begin(); }
    T* cend() { return end(); }
    T& at(size_t at) {
        if (at >= size_) __undefined("an index is out of the range of its vector");
        return data_[at];
    }
    T& operator[](size_t index) { return at(index); }
    T& front() { return at(0); }
    T& back() { return at(size_ - 1); }

    void reserve(size_t capacity) { if (capacity > capacity_) relocate(size_, capacity, __allocate<T>(capacity, this)); }
    // The new element is made first, because the arguments may refer to the old ones.
    template <class... A> T& emplace_back(A&&... values) {
        size_t count = size_, grown = count < capacity_ ? 0 : max<size_t>(4, 2 * count);
        T* data = grown ? __allocate<T>(grown, this) : data_;
        if (grown && !count) relocate(0, grown, data);
        new (data + count) T(forward<A>(values)...);
        if (grown && count) relocate(count, grown, data);
        size_ = count + 1;
        return data[count];
    }
    void push_back(const T& value) { emplace_back(value); }
    void push_back(T&& value) { emplace_back(move(value)); }
    void pop_back() { __destroy(back()); --size_; }
    void clear() { shrink(0); }
    void resize(size_t count) { while (size_ < count) emplace_back(); shrink(count); }
    void resize(size_t count, const T& value) { while (size_ < count) push_back(value); shrink(count); }
    void assign(size_t count, const T& value) { clear(); resize(count, value); }
    T* erase(T* at) {
        for (T *next = at + 1, *last = end(); next < last; ++next) next[-1] = move(*next);
        pop_back();
        return at;
    }
    T* insert(T* at, T value) {
        size_t index = at - data_;
        emplace_back(move(value));
        for (size_t i = size_ - 1; i > index; --i) std::swap(data_[i], data_[i - 1]);
        return data_ + index;
    }
    bool operator==(const vector& other) {
        bool same = size_ == other.size_;
        for (size_t i = 0; same && i < size_; ++i) same = data_[i] == other.data_[i];
        return same;
    }
};

template <class T> struct deque : vector<T> {
    void push_front(T value) { insert(begin(), move(value)); }
    void pop_front() { front(); erase(begin()); }
};
template <class T> struct queue : deque<T> {
    void push(T value) { emplace_back(move(value)); }
    template <class... A> void emplace(A&&... values) { emplace_back(forward<A>(values)...); }
    void pop() { pop_front(); }
};
template <class T> struct stack : queue<T> {
    T& top() { return back(); }
    void pop() { pop_back(); }
};
