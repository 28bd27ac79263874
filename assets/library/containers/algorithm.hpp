// <algorithm>, <numeric> and <iterator>, in part. Each is the plain loop that the standard describes.
// Read for: begin end size fill iota for_each copy find accumulate sort stable_sort clamp fill_n generate generate_n
// Read for: transform find_if any_of none_of all_of count_if count equal min_element max_element is_sorted reverse
// Read for: distance remove remove_if unique min max

template <class C> auto begin(C& c) { return c.begin(); }
template <class C> auto end(C& c) { return c.end(); }
template <class T, size_t N> T* begin(T (&a)[N]) { return a; }
template <class T, size_t N> T* end(T (&a)[N]) { return a + N; }
template <class C> constexpr auto size(const C& c) { return c.size(); }
template <class T, size_t N> constexpr size_t size(const T (&)[N]) { return N; }

template <class I, class T> void fill(I at, I last, const T& value) {
    for (; at != last; ++at)
        *at = value;
}

template <class I, class T> void iota(I at, I last, T value) {
    for (; at != last; ++at)
        *at = value++;
}

template <class I, class F> F for_each(I at, I last, F f) {
    for (; at != last; ++at)
        invoke(f, *at);
    return f;
}

// `std::move` of three arguments.
template <class I, class O> O __move_range(I at, I last, O to) {
    for (; at != last; ++at)
        *to++ = move(*at);
    return to;
}

template <class I, class O> O copy(I at, I last, O to) {
    for (; at != last; ++at)
        *to++ = *at;
    return to;
}

template <class I, class T> I find(I at, I last, const T& value) {
    while (at != last && !(*at == value))
        ++at;
    return at;
}

template <class I, class T> T accumulate(I at, I last, T sum) {
    for (; at != last; ++at)
        sum = move(sum) + *at;
    return sum;
}

template <class I, class T, class F> T accumulate(I at, I last, T sum, F f) {
    for (; at != last; ++at)
        sum = f(move(sum), *at);
    return sum;
}

// An insertion sort, which serves for `sort` too.
template <class I, class F> void stable_sort(I first, I last, F precedes) {
    for (I next = first; next != last; ++next) {
        for (I at = next; at != first && precedes(*at, at[-1]); --at)
            swap(*at, at[-1]);
    }
}

template <class I> void stable_sort(I first, I last) {
    stable_sort(first, last, [](auto&& a, auto&& b) { return a < b; });
}

template <class I, class F> void sort(I first, I last, F precedes) { stable_sort(first, last, precedes); }
template <class I> void sort(I first, I last) { stable_sort(first, last); }

template <class T> constexpr const T& clamp(const T& value, const T& low, const T& high) {
    if (high < low) __undefined("the bounds given to std::clamp are the wrong way round");
    return value < low ? low : (high < value ? high : value);
}

template <class I, class T> I fill_n(I at, long n, const T& value) {
    while (n-- > 0)
        *at++ = value;
    return at;
}

template <class I, class F> void generate(I at, I last, F f) {
    for (; at != last; ++at)
        *at = f();
}

template <class I, class F> I generate_n(I at, long n, F f) {
    while (n-- > 0)
        *at++ = f();
    return at;
}

template <class I, class O, class F> O transform(I at, I last, O to, F f) {
    for (; at != last; ++at)
        *to++ = f(*at);
    return to;
}

template <class I, class F> I find_if(I at, I last, F f) {
    while (at != last && !f(*at))
        ++at;
    return at;
}

template <class I, class F> bool any_of(I at, I last, F f) { return find_if(at, last, f) != last; }
template <class I, class F> bool none_of(I at, I last, F f) { return find_if(at, last, f) == last; }

template <class I, class F> bool all_of(I at, I last, F f) {
    while (at != last && f(*at))
        ++at;
    return at == last;
}

template <class I, class F> long count_if(I at, I last, F f) {
    long found = 0;
    for (; at != last; ++at)
        found += bool(f(*at));
    return found;
}

template <class I, class T> long count(I at, I last, const T& value) {
    return count_if(at, last, [&](auto&& element) { return element == value; });
}

template <class I, class J> bool equal(I at, I last, J other) {
    while (at != last && *at == *other) {
        ++at;
        ++other;
    }
    return at == last;
}

template <class I> I min_element(I at, I last) {
    I least = at;
    if (at != last) {
        while (++at != last) {
            if (*at < *least) least = at;
        }
    }
    return least;
}

template <class I> I max_element(I at, I last) {
    I greatest = at;
    if (at != last) {
        while (++at != last) {
            if (*greatest < *at) greatest = at;
        }
    }
    return greatest;
}

template <class I> bool is_sorted(I at, I last) {
    if (at != last) {
        for (++at; at != last; ++at) {
            if (*at < at[-1]) return false;
        }
    }
    return true;
}

template <class I> void reverse(I first, I last) {
    while (first != last && first != --last)
        swap(*first++, *last);
}

template <class I> long distance(I first, I last) { return last - first; }
template <class T> constexpr T min(initializer_list<T> values) { return *min_element(values.begin(), values.end()); }
template <class T> constexpr T max(initializer_list<T> values) { return *max_element(values.begin(), values.end()); }

template <class I, class F> I remove_if(I at, I last, F f) {
    I kept = at = find_if(at, last, f);
    if (at != last) {
        while (++at != last) {
            if (!f(*at)) *kept++ = move(*at);
        }
    }
    return kept;
}

template <class I, class T> I remove(I at, I last, const T& value) {
    return remove_if(at, last, [&](auto&& element) { return element == value; });
}

template <class I> I unique(I at, I last) {
    if (at == last) return last;
    I kept = at;
    while (++at != last) {
        if (!(*kept == *at) && ++kept != at) *kept = move(*at);
    }
    return ++kept;
}
