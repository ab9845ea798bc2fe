// Maths functions that give the same bits on every system. Filter taps must be identical
// everywhere, and libm's last bit differs between systems, so these use only IEEE arithmetic.
// portable_exp() and portable_phasor() are within 1e-13 (relative) of the true value for |x| < 100.
#pragma once

#include <complex>

namespace bokeh {

double portable_exp(double x);

// cos(angle) + i sin(angle)
std::complex<double> portable_phasor(double angle);

// The complex product p * q. With std::complex's own operator, compilers may use fused multiply-add
// even under -ffp-contract=off.
std::complex<double> portable_product(std::complex<double> p, std::complex<double> q);

}  // namespace bokeh
