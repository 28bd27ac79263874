// Uses the templates of assets/library/containers. An explicit instantiation covers every member that is no template.

template struct std::array<int, 2>;
template class std::vector<int>;
template class std::vector<std::string>;
template struct std::__deque_iterator<int>;
template struct std::__deque_iterator<const int>;
template class std::deque<int>;
template class std::deque<std::string>;
template class std::queue<std::string>;
template class std::stack<std::string>;

namespace containers {
using namespace std;

template <class C> bool look_at(const C& all) {
    bool has_ends = all.front() == all[0] && all.back() == all.at(all.size() - 1);
    return has_ends && !all.empty() && all == all && begin(all) != end(all) && size(all) == 1;
}

bool constant_objects(const vector<int>& v, const queue<int>& q, const stack<int>& s) {
    bool sequences = look_at(array<int, 1>{1}) && look_at(vector<int>{1}) && look_at(deque<int>{1});
    bool adaptors = q.front() == q.back() && q.size() == s.size() && q.empty() == s.empty() && s.top();
    return sequences && adaptors && v.data() == v.cbegin() && v.cend() && v.capacity();
}

void member_templates(deque<string>& d, queue<string>& q, stack<string>& s) {
    vector<int> counted(2, 7);
    vector<string> copied(d.begin(), d.end());
    copied.emplace_back(2, 'c');
    d.emplace_back(2, 'c');
    d.emplace_front(2, 'c');
    q.emplace(2, 'c');
    s.emplace(2, 'c');
}

void elements_that_only_move(vector<unique_ptr<int>>& v, deque<unique_ptr<int>>& d) {
    v.push_back(make_unique<int>(1));
    v.erase(v.insert(v.begin(), nullptr));
    d.push_front(move(v.back()));
    d.erase(d.insert(d.begin(), nullptr));
}

#if __mentions(bool)
bool bits(vector<bool>& own, const vector<bool>& constant) {
    own.assign(2, true);
    own[0] = own.back();
    reverse(own.begin(), own.end());
    bool has_ends = constant[0] && constant.at(0) && constant.back();
    return has_ends && constant.begin() != constant.end() && constant.size() && !constant.empty();
}
#endif

bool is_odd(int n);
int next_number();

template <class I> void changing_algorithms(I first, I last) {
    fill(first, last, 1);
    fill_n(first, 1, 1);
    iota(first, last, 1);
    generate(first, last, next_number);
    generate_n(first, 1, next_number);
    copy(first, last, first);
    __move_range(first, last, first);
    transform(first, last, first, is_odd);
    sort(first, last);
    sort(first, last, greater<int>());
    reverse(first, last);
    remove(first, last, 1);
    unique(first, last);
}

template <class I> bool reading_algorithms(I first, I last) {
    for_each(first, last, is_odd);
    long total = accumulate(first, last, 0) + accumulate(first, last, 0, plus<int>()) + count(first, last, 1);
    bool is_found = find(first, last, 1) == min_element(first, last) && max_element(first, last) != last;
    bool holds = any_of(first, last, is_odd) && all_of(first, last, is_odd) && none_of(first, last, is_odd);
    return is_found && holds && is_sorted(first, last) && equal(first, last, first) && distance(first, last) == total;
}

int algorithms(int (&numbers)[2], deque<int>& own, const deque<int>& constant) {
    changing_algorithms(begin(numbers), end(numbers));
    changing_algorithms(begin(own), end(own));
    reading_algorithms(begin(as_const(numbers)), end(as_const(numbers)));
    reading_algorithms(begin(constant), end(constant));
    return clamp<int>(size(numbers), min({1, 2}), max({1, 2}));
}

}  // namespace containers
