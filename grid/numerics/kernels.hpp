#pragma once

// The inner loops, compiled for each instruction set and chosen at run time by Highway.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/domain/geodesy.hpp"
#include "grid/numerics/matrix.hpp"

namespace vshake::simd {

/// Points with each coordinate in an array of its own.
struct Points {
    std::vector<double> x, y, z;

    std::size_t size() const { return x.size(); }
    Vector3 operator[](std::size_t i) const { return {x[i], y[i], z[i]}; }
    void push_back(Vector3 point) {
        x.push_back(point.x);
        y.push_back(point.y);
        z.push_back(point.z);
    }
};

/// sum += left * right, in the first `most_columns` columns.
void multiply_add(MatrixRows<const double> left, MatrixRows<const double> right, MatrixRows<double> sum,
                  std::size_t most_columns = SIZE_MAX);

double dot(const double* a, const double* b, std::size_t count);

/// dots[i * b.size() + j] = dot(a[i], b[j], count). The size of `b` is a multiple of 4.
void dots(std::span<const double* const> a, std::span<const double* const> b, std::size_t count, double* dots);

/// sums += factor * values, with the rows end to end.
void add_multiple(double factor, MatrixRows<const double> values, double* sums);

/// largest[i] = max(largest[i], |values[i]|)
void keep_larger_magnitudes(const double* values, std::span<double> largest);

/// sums[j] += sum over i of a[i][j] * b[i][j]
void add_column_products(MatrixRows<const double> a, MatrixRows<const double> b, double* sums);

/// Adds a bicubic surface to a square: sums += weights' * anchors * weights. `anchors` is 4 x 4, and `weights` has
/// 4 rows, whose length is a multiple of 8.
void add_bicubic(const double* anchors, MatrixRows<const double> weights, double* sums);

/// sums[i] += factor * exp(-distance(from, points[i]) / length)
void add_exponential_decay(Vector3 from, const Points& points, double factor, double length, double* sums);

/// The instruction set in use, such as "AVX2".
std::string target_name();

/// Calls `body` once for each instruction set of this processor. No other thread may use the kernels meanwhile.
void for_each_target(const std::function<void()>& body);

}  // namespace vshake::simd
