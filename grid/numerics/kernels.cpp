#include "grid/numerics/kernels.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/numerics/kernels.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vshake::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, 8>;

// The product is formed in patches of 4 rows by 3 vectors: 12 sums, which with their operands fill 16 registers.
constexpr std::size_t patch_rows = 4;
constexpr std::size_t patch_vectors = 3;
constexpr std::size_t max_patch_columns = patch_vectors * 8;
// A panel of the right matrix this deep stays in the first-level cache.
constexpr std::size_t panel_depth = 128;

/// sum[4 rows, 3 vectors] += left[4 rows, depth] * panel[depth, 3 vectors]
HWY_INLINE void multiply_patch(const double* const* left, const double* panel, std::size_t depth, double* sum,
                               std::size_t sum_stride) {
    const Doubles d;
    const std::size_t lanes = hn::Lanes(d);
    hn::Vec<Doubles> totals[patch_rows][patch_vectors];
#pragma GCC unroll 12
    for (std::size_t i = 0; i < patch_rows * patch_vectors; ++i) {
        totals[i / patch_vectors][i % patch_vectors] = hn::Zero(d);
    }
    for (std::size_t k = 0; k < depth; ++k, panel += patch_vectors * lanes) {
#pragma GCC unroll 12
        for (std::size_t i = 0; i < patch_rows * patch_vectors; ++i) {
            auto& total = totals[i / patch_vectors][i % patch_vectors];
            total = hn::MulAdd(hn::Set(d, left[i / patch_vectors][k]), hn::Load(d, panel + i % patch_vectors * lanes),
                               total);
        }
    }
#pragma GCC unroll 12
    for (std::size_t i = 0; i < patch_rows * patch_vectors; ++i) {
        double* target = sum + i / patch_vectors * sum_stride + i % patch_vectors * lanes;
        hn::StoreU(hn::Add(hn::LoadU(d, target), totals[i / patch_vectors][i % patch_vectors]), d, target);
    }
}

/// Copies columns of `right` into consecutive memory, padded with zeros to a whole patch.
HWY_INLINE void pack_panel(const double* right, std::size_t stride, std::size_t depth, std::size_t width,
                           double* panel) {
    const Doubles d;
    const std::size_t patch_columns = patch_vectors * hn::Lanes(d);
    for (std::size_t k = 0; k < depth; ++k, right += stride, panel += patch_columns) {
        if (width < patch_columns) {
            std::fill(std::copy_n(right, width, panel), panel + patch_columns, 0.0);
            continue;
        }
        for (std::size_t j = 0; j < patch_columns; j += hn::Lanes(d)) {
            hn::Store(hn::LoadU(d, right + j), d, panel + j);
        }
    }
}

void multiply_add_kernel(MatrixRows<const double> left, MatrixRows<const double> right, MatrixRows<double> sum,
                         std::size_t columns) {
    const std::size_t patch_columns = patch_vectors * hn::Lanes(Doubles());
    HWY_ALIGN double panel[panel_depth * max_patch_columns];
    for (std::size_t k = 0; k < left.columns; k += panel_depth) {
        const std::size_t depth = std::min(panel_depth, left.columns - k);
        for (std::size_t column = 0; column < columns; column += patch_columns) {
            const std::size_t width = std::min(patch_columns, columns - column);
            pack_panel(right.data + k * right.columns + column, right.columns, depth, width, panel);
            for (std::size_t row = 0; row < sum.rows; row += patch_rows) {
                const std::size_t height = std::min(patch_rows, sum.rows - row);
                const double* left_rows[patch_rows];
                for (std::size_t i = 0; i < patch_rows; ++i) {
                    left_rows[i] = left.data + (row + std::min(i, height - 1)) * left.columns + k;
                }
                double* target = sum.data + row * sum.columns + column;
                if (height == patch_rows && width == patch_columns) {
                    multiply_patch(left_rows, panel, depth, target, sum.columns);
                    continue;
                }
                double overhang[patch_rows * max_patch_columns] = {};
                multiply_patch(left_rows, panel, depth, overhang, max_patch_columns);
                for (std::size_t i = 0; i < height; ++i) {
                    for (std::size_t j = 0; j < width; ++j) {
                        target[i * sum.columns + j] += overhang[i * max_patch_columns + j];
                    }
                }
            }
        }
    }
}

double dot_kernel(const double* a, const double* b, std::size_t count) {
    const Doubles d;
    const std::size_t lanes = hn::Lanes(d);
    // Two sums, so that one addition need not wait for the other.
    auto even = hn::Zero(d);
    auto odd = hn::Zero(d);
    std::size_t i = 0;
    for (; i + 2 * lanes <= count; i += 2 * lanes) {
        even = hn::MulAdd(hn::LoadU(d, a + i), hn::LoadU(d, b + i), even);
        odd = hn::MulAdd(hn::LoadU(d, a + i + lanes), hn::LoadU(d, b + i + lanes), odd);
    }
    return std::inner_product(a + i, a + count, b + i, hn::GetLane(hn::SumOfLanes(d, hn::Add(even, odd))));
}

// Each pass takes two rows of `a` and four of `b`, so that eight products share six loads.
void dots_kernel(std::span<const double* const> a, std::span<const double* const> b, std::size_t count, double* dots) {
    const Doubles d;
    constexpr std::size_t height = 2;
    constexpr std::size_t width = 4;
    const std::size_t whole = count - count % hn::Lanes(d);
    for (std::size_t row = 0; row < a.size(); row += height) {
        const std::size_t rows[height] = {row, std::min(row + 1, a.size() - 1)};
        for (std::size_t column = 0; column < b.size(); column += width) {
            hn::Vec<Doubles> totals[height * width];
#pragma GCC unroll 8
            for (auto& total : totals) {
                total = hn::Zero(d);
            }
            for (std::size_t k = 0; k < whole; k += hn::Lanes(d)) {
#pragma GCC unroll 8
                for (std::size_t i = 0; i < height * width; ++i) {
                    totals[i] = hn::MulAdd(hn::LoadU(d, a[rows[i / width]] + k),
                                           hn::LoadU(d, b[column + i % width] + k), totals[i]);
                }
            }
#pragma GCC unroll 8
            for (std::size_t i = 0; i < height * width; ++i) {
                const double* left = a[rows[i / width]];
                dots[rows[i / width] * b.size() + column + i % width] =
                    std::inner_product(left + whole, left + count, b[column + i % width] + whole,
                                       hn::GetLane(hn::SumOfLanes(d, totals[i])));
            }
        }
    }
}

void add_multiple_kernel(double factor, MatrixRows<const double> values, double* sums) {
    const Doubles d;
    const std::size_t count = values.rows * values.columns;
    std::size_t i = 0;
    for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
        hn::StoreU(hn::MulAdd(hn::Set(d, factor), hn::LoadU(d, values.data + i), hn::LoadU(d, sums + i)), d, sums + i);
    }
    for (; i < count; ++i) {
        sums[i] += factor * values.data[i];
    }
}

void keep_larger_magnitudes_kernel(const double* values, std::span<double> largest) {
    const Doubles d;
    std::size_t i = 0;
    for (; i + hn::Lanes(d) <= largest.size(); i += hn::Lanes(d)) {
        hn::StoreU(hn::Max(hn::Abs(hn::LoadU(d, values + i)), hn::LoadU(d, &largest[i])), d, &largest[i]);
    }
    for (; i < largest.size(); ++i) {
        largest[i] = std::max(largest[i], std::abs(values[i]));
    }
}

void add_column_products_kernel(MatrixRows<const double> a, MatrixRows<const double> b, double* sums) {
    const Doubles d;
    for (std::size_t i = 0; i < a.rows; ++i) {
        const double* a_row = a.data + i * a.columns;
        const double* b_row = b.data + i * b.columns;
        std::size_t j = 0;
        for (; j + hn::Lanes(d) <= a.columns; j += hn::Lanes(d)) {
            hn::StoreU(hn::MulAdd(hn::LoadU(d, a_row + j), hn::LoadU(d, b_row + j), hn::LoadU(d, sums + j)), d,
                       sums + j);
        }
        for (; j < a.columns; ++j) {
            sums[j] += a_row[j] * b_row[j];
        }
    }
}

void add_bicubic_kernel(const double* anchors, MatrixRows<const double> weights, double* sums) {
    const Doubles d;
    constexpr std::size_t order = 4;
    const std::size_t side = weights.columns;
    for (std::size_t column = 0; column < side; column += hn::Lanes(d)) {
        hn::Vec<Doubles> across[order];
#pragma GCC unroll 4
        for (std::size_t a = 0; a < order; ++a) {
            across[a] = hn::Zero(d);
            for (std::size_t b = 0; b < order; ++b) {
                across[a] = hn::MulAdd(hn::Set(d, anchors[a * order + b]),
                                       hn::LoadU(d, weights.data + b * side + column), across[a]);
            }
        }
        for (std::size_t row = 0; row < side; ++row) {
            auto sum = hn::LoadU(d, sums + row * side + column);
#pragma GCC unroll 4
            for (std::size_t a = 0; a < order; ++a) {
                sum = hn::MulAdd(hn::Set(d, weights.data[a * side + row]), across[a], sum);
            }
            hn::StoreU(sum, d, sums + row * side + column);
        }
    }
}

void add_exponential_decay_kernel(Vector3 from, const Points& points, double factor, double length, double* sums) {
    const Doubles d;
    // Far enough to count as zero, and near enough to keep denormal numbers, which are slow, out of the products.
    const auto lowest_exponent = hn::Set(d, -100.0);
    const std::size_t whole = points.size() - points.size() % hn::Lanes(d);
    // In one loop, each exponential would wait for its square root, and the processor could overlap few of them.
    constexpr std::size_t batch_size = 256;
    HWY_ALIGN double exponents[batch_size];
    for (std::size_t first = 0; first < whole; first += batch_size) {
        const std::size_t count = std::min(batch_size, whole - first);
        const double* const xs = &points.x[first];
        const double* const ys = &points.y[first];
        const double* const zs = &points.z[first];
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            const auto x = hn::Sub(hn::LoadU(d, xs + i), hn::Set(d, from.x));
            const auto y = hn::Sub(hn::LoadU(d, ys + i), hn::Set(d, from.y));
            const auto z = hn::Sub(hn::LoadU(d, zs + i), hn::Set(d, from.z));
            const auto exponent =
                hn::Mul(hn::Sqrt(hn::MulAdd(x, x, hn::MulAdd(y, y, hn::Mul(z, z)))), hn::Set(d, -1 / length));
            hn::Store(hn::Max(exponent, lowest_exponent), d, exponents + i);
        }
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            double* const sum = sums + first + i;
            hn::StoreU(hn::MulAdd(hn::Exp(d, hn::Load(d, exponents + i)), hn::Set(d, factor), hn::LoadU(d, sum)), d,
                       sum);
        }
    }
    for (std::size_t i = whole; i < points.size(); ++i) {
        sums[i] += factor * std::exp(-distance(from, points[i]) / length);
    }
}

const char* target_name_kernel() {
    return hwy::TargetName(HWY_TARGET);
}

}  // namespace vshake::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vshake::simd {

HWY_EXPORT(multiply_add_kernel);
HWY_EXPORT(dot_kernel);
HWY_EXPORT(dots_kernel);
HWY_EXPORT(add_multiple_kernel);
HWY_EXPORT(keep_larger_magnitudes_kernel);
HWY_EXPORT(add_column_products_kernel);
HWY_EXPORT(add_bicubic_kernel);
HWY_EXPORT(add_exponential_decay_kernel);
HWY_EXPORT(target_name_kernel);

void multiply_add(MatrixRows<const double> left, MatrixRows<const double> right, MatrixRows<double> sum,
                  std::size_t most_columns) {
    HWY_DYNAMIC_DISPATCH(multiply_add_kernel)(left, right, sum, std::min(sum.columns, most_columns));
}

double dot(const double* a, const double* b, std::size_t count) {
    return HWY_DYNAMIC_DISPATCH(dot_kernel)(a, b, count);
}

void dots(std::span<const double* const> a, std::span<const double* const> b, std::size_t count, double* dots) {
    HWY_DYNAMIC_DISPATCH(dots_kernel)(a, b, count, dots);
}

void add_multiple(double factor, MatrixRows<const double> values, double* sums) {
    HWY_DYNAMIC_DISPATCH(add_multiple_kernel)(factor, values, sums);
}

void keep_larger_magnitudes(const double* values, std::span<double> largest) {
    HWY_DYNAMIC_DISPATCH(keep_larger_magnitudes_kernel)(values, largest);
}

void add_column_products(MatrixRows<const double> a, MatrixRows<const double> b, double* sums) {
    HWY_DYNAMIC_DISPATCH(add_column_products_kernel)(a, b, sums);
}

void add_bicubic(const double* anchors, MatrixRows<const double> weights, double* sums) {
    HWY_DYNAMIC_DISPATCH(add_bicubic_kernel)(anchors, weights, sums);
}

void add_exponential_decay(Vector3 from, const Points& points, double factor, double length, double* sums) {
    HWY_DYNAMIC_DISPATCH(add_exponential_decay_kernel)(from, points, factor, length, sums);
}

std::string target_name() {
    return HWY_DYNAMIC_DISPATCH(target_name_kernel)();
}

void for_each_target(const std::function<void()>& body) {
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        body();
    }
    hwy::SetSupportedTargetsForTest(0);
}

}  // namespace vshake::simd
#endif
