// <type_traits>, in part.
// Read for: is_same is_const is_pointer is_integral is_floating_point is_signed is_enum is_reference
// Read for: is_lvalue_reference is_rvalue_reference true_type false_type bool_constant conditional conditional_t
// Read for: remove_const remove_const_t remove_reference remove_reference_t decay decay_t aligned_storage
// Read for: aligned_storage_t launder as_const

template <bool Value> struct bool_constant { static constexpr bool value = Value; };
using true_type = bool_constant<true>;
using false_type = bool_constant<false>;

template <class A, class B> struct is_same : false_type {};
template <class A> struct is_same<A, A> : true_type {};
template <class T> struct is_const : false_type {};
template <class T> struct is_const<const T> : true_type {};
template <class T> struct is_lvalue_reference : false_type {};
template <class T> struct is_lvalue_reference<T&> : true_type {};
template <class T> struct is_rvalue_reference : false_type {};
template <class T> struct is_rvalue_reference<T&&> : true_type {};
template <class T> struct is_reference
    : bool_constant<is_lvalue_reference<T>::value || is_rvalue_reference<T>::value> {};

template <class T> struct is_pointer : bool_constant<__has<T>("pointer")> {};
template <class T> struct is_integral : bool_constant<__has<T>("integer")> {};
template <class T> struct is_floating_point : bool_constant<__has<T>("float")> {};
template <class T> struct is_signed : bool_constant<__has<T>("sign")> {};
template <class T> struct is_enum : bool_constant<__has<T>("enum")> {};

template <bool First, class A, class B> struct conditional { using type = A; };
template <class A, class B> struct conditional<false, A, B> { using type = B; };
template <bool First, class A, class B> using conditional_t = typename conditional<First, A, B>::type;

template <class T> struct remove_const { using type = T; };
template <class T> struct remove_const<const T> { using type = T; };
template <class T> using remove_const_t = typename remove_const<T>::type;

template <class T> struct remove_reference { using type = T; };
template <class T> struct remove_reference<T&> { using type = T; };
template <class T> struct remove_reference<T&&> { using type = T; };
template <class T> using remove_reference_t = typename remove_reference<T>::type;

template <class T> struct __decay { using type = remove_const_t<T>; };
template <class T, size_t N> struct __decay<T[N]> { using type = T*; };
template <class T, size_t N> struct __decay<const T[N]> { using type = const T*; };
template <class T> struct decay : __decay<remove_reference_t<T>> {};
template <class T> using decay_t = typename decay<T>::type;

// A cell for every byte is room for any object of that size.
template <size_t Bytes, size_t Alignment = 16> struct aligned_storage {
    struct alignas(Alignment) type { char bytes_[Bytes]; };
};

template <size_t Bytes, size_t Alignment = 16>
using aligned_storage_t = typename aligned_storage<Bytes, Alignment>::type;

template <class T> T* launder(T* pointer) { return pointer; }
template <class T> const T& as_const(T& object) { return object; }
