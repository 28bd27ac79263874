#include <cstdint>
#include <cstdio>
#include <iomanip>
#include <iostream>
#include <limits>
int main() {
    unsigned char small = 250; small += 10;
    short s = -3; unsigned u = 1; long long big = 1LL << 40;
    std::cout << +small << ' ' << (s < u) << ' ' << s / 2 << ' ' << s % 2 << ' ' << (s >> 1) << ' ' << big * 3 << '\n';
    std::cout << u - 2 << ' ' << ~u << ' ' << -u << ' ' << (0xFFFFFFFF + 1) << ' ' << 017 + 0b101 + 1'000 << '\n';
    std::int8_t tiny = 127; tiny++;
    std::cout << int(tiny) << ' ' << (std::uint16_t)-1 << ' ' << 'a' + 1 << ' ' << char('a' + 1) << ' ' << sizeof(long) << sizeof 'a' << '\n';
    double d = 1 / 3.0; float f = 0.1f;
    std::cout << d << ' ' << f * 3 << ' ' << 1e10 << ' ' << 100000.0 << ' ' << 1e-5 << ' ' << int(-2.7) << ' ' << 7 / 2 * 2.0 << ' ' << (f == 0.1) << '\n';
    std::cout << std::fixed << std::setprecision(2) << d << ' ' << std::setw(5) << std::setfill('0') << 42 << ' ' << std::hex << 255 << std::dec << std::boolalpha << ' ' << true << std::endl;
    std::printf("%5d|%-5d|%05d|%+d|%x|%#X|%o|%c|%s|%.2s|%5.1f|%e|%g|%lu|%zu|%%\n", 1, 2, -3, 4, 255, 255, 8, 'z', "text", "text", 2.25, 1234.5, 0.5, ~0ul, sizeof(int));
    int i = 5, j = i++ + 2, k = (i += 2, i * 2);
    i <<= 2; i >>= 1; i |= 1; i ^= 6; i &= 30; i %= 7; i *= -1.5;
    bool b = 2; b = !b || (j > 3 && k != 0);
    std::cout << i << ' ' << j << ' ' << k << ' ' << b << ' ' << (j > k ? j : 2.5) << ' ' << std::numeric_limits<int>::max() << ' ' << std::numeric_limits<short>::min() << '\n';
    int a[3] = {0, 0, 0}, n = 0;
    a[n++] = n; a[2] = a[1] = 9; ++(++n);
    std::cout << a[0] << a[1] << a[2] << n << (1u << 31 >> 30) << (-8 >> 1) << '\n';
}
