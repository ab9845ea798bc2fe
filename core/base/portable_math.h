// Taps must have the same bits on every system, and libm's last bit differs between them. These
// use only IEEE arithmetic. Both are within 1e-13 (relative) of the true value for |x| < 100.
#pragma once

#include <complex>

namespace bokeh {

double portable_exp(double x);

// cos(angle) + i sin(angle)
std::complex<double> portable_phasor(double angle);

// Compilers may fuse the multiplications of std::complex even under -ffp-contract=off.
std::complex<double> portable_product(std::complex<double> p, std::complex<double> q);

}  // namespace bokeh
