// <algorithm> and <numeric>, in part.

template <class I, class T> void fill(I at, I last, const T& value) { for (; at != last; ++at) *at = value; }
template <class I, class T> void iota(I at, I last, T value) { for (; at != last; ++at) *at = value++; }
template <class I, class F> void for_each(I at, I last, F f) { for (; at != last; ++at) invoke(f, *at); }
template <class I, class O> O copy(I at, I last, O to) { for (; at != last; ++at) *to++ = *at; return to; }
template <class I, class T> I find(I at, I last, const T& value) {
    while (at != last && !(*at == value)) ++at;
    return at;
}
template <class I, class T> T accumulate(I at, I last, T sum) {
    for (; at != last; ++at) sum = sum + *at;
    return sum;
}
template <class I, class F> void sort(I first, I last, F less) {
    for (I next = first; next != last; ++next)
        for (I at = next; at != first && less(*at, at[-1]); --at) swap(*at, at[-1]);
}
template <class I> void sort(I first, I last) { sort(first, last, [](auto& a, auto& b) { return a < b; }); }
template <class T> constexpr T clamp(T value, T low, T high) { return min(max(value, low), high); }
template <class I, class T> I fill_n(I at, size_t n, const T& value) { while (n--) *at++ = value; return at; }
template <class I, class F> void generate(I at, I last, F f) { for (; at != last; ++at) *at = f(); }
template <class I, class F> I generate_n(I at, size_t n, F f) { while (n--) *at++ = f(); return at; }
template <class I, class O, class F> O transform(I at, I last, O to, F f) {
    for (; at != last; ++at) *to++ = f(*at);
    return to;
}
template <class I, class F> I find_if(I at, I last, F f) {
    while (at != last && !f(*at)) ++at;
    return at;
}
template <class I, class F> bool any_of(I at, I last, F f) { return find_if(at, last, f) != last; }
template <class I, class F> bool none_of(I at, I last, F f) { return find_if(at, last, f) == last; }
template <class I, class F> bool all_of(I at, I last, F f) {
    while (at != last && f(*at)) ++at;
    return at == last;
}
template <class I, class F> long count_if(I at, I last, F f) {
    long found = 0;
    for (; at != last; ++at) found += bool(f(*at));
    return found;
}
template <class I, class T> long count(I at, I last, const T& value) {
    return count_if(at, last, [&](auto& element) { return element == value; });
}
template <class I, class J> bool equal(I at, I last, J other) {
    while (at != last && *at == *other) ++at, ++other;
    return at == last;
}
template <class I> I min_element(I at, I last) {
    I least = at;
    for (; at != last; ++at) if (*at < *least) least = at;
    return least;
}
template <class I> I max_element(I at, I last) {
    I greatest = at;
    for (; at != last; ++at) if (*greatest < *at) greatest = at;
    return greatest;
}
template <class I> bool is_sorted(I at, I last) {
    if (at != last) for (++at; at != last; ++at) if (*at < at[-1]) return false;
    return true;
}
template <class I> void reverse(I first, I last) { while (first != last && first != --last) swap(*first++, *last); }
template <class I> long distance(I first, I last) { return last - first; }
template <class I, class T, class F> T accumulate(I at, I last, T sum, F f) {
    for (; at != last; ++at) sum = f(sum, *at);
    return sum;
}
