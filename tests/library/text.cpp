// Uses the templates of assets/library/text, and its classes as a program does.

namespace text {
using namespace std;

bool strings(string own, const string& constant) {
    own += to_string(1) + to_string(1.5) + 'c';
    own.append(constant).push_back(*own.data());
    print("{}", own);
    println("{} {}", constant, 1);

    bool has_size = !constant.empty() && constant.size() == constant.length();
    bool has_ends = constant.front() == constant[0] && constant.back() == constant.at(1);
    bool has_range = constant.begin() == constant.cbegin() && constant.end() == constant.cend();
    bool is_found = constant.find('c') != string::npos && constant.find(constant.substr(1)) && constant.compare(own);
    return has_size && has_ends && has_range && is_found && constant.c_str() == constant.data();
}

#if __mentions(string_view)
bool views(const string& owner) {
    const string_view view = owner;
    cout << view;

    bool has_size = !view.empty() && view.size() == view.length();
    bool has_ends = view.front() == view[0] && view.back() == view.end()[-1] && view.begin() == view.data();
    return has_size && has_ends && view.find('c') == view.find("c") && view.substr(1) == view && string(view) == owner;
}
#endif

string streams(ostringstream& out, int n) {
    osyncstream(cout) << "text" << 'c' << true << n << 1.5 << &n << nullptr << endl;
    out >> n;
#if __mentions(hex)
    out << hex << setw(2) << setprecision(3) << setfill('0') << left;
#endif
#if __mentions(sync_with_stdio)
    ios::sync_with_stdio(false);
#endif
    return as_const(out).str();
}

}  // namespace text
