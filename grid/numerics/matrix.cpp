#include "grid/numerics/matrix.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <stdexcept>

#include "grid/numerics/kernels.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

Matrix inverse_of_diagonal_block(const Matrix& matrix, std::size_t first, std::size_t size) {
    const auto count = static_cast<Eigen::Index>(size);
    const Eigen::LLT<Eigen::MatrixXd> factor(Eigen::Map<const Eigen::MatrixXd, 0, Eigen::OuterStride<>>(
        matrix[first] + first, count, count, Eigen::OuterStride<>(static_cast<Eigen::Index>(matrix.columns()))));
    // Eigen reports success when a pivot is not a number.
    if (factor.info() != Eigen::Success || !factor.matrixLLT().diagonal().allFinite()) {
        throw std::runtime_error("the covariance of the observations is not positive definite");
    }
    Matrix inverse(size, size);
    Eigen::Map<Eigen::MatrixXd> result(inverse[0], count, count);
    result.setIdentity();
    factor.solveInPlace(result);
    return inverse;
}

}  // namespace

Matrix transposed(const Matrix& matrix, double factor) {
    Matrix result(matrix.columns(), matrix.rows());
    for (std::size_t i = 0; i < result.rows(); ++i) {
        for (std::size_t j = 0; j < result.columns(); ++j) {
            result[i][j] = factor * matrix[j][i];
        }
    }
    return result;
}

void parallel_multiply_add(const Matrix& left, const Matrix& right, Matrix& sum) {
    constexpr std::size_t rows_per_task = 128;
    parallel_for((left.rows() + rows_per_task - 1) / rows_per_task, [&](std::size_t task) {
        const std::size_t first = task * rows_per_task;
        const std::size_t count = std::min(rows_per_task, left.rows() - first);
        simd::multiply_add(left.read(first, count), right.read(), sum.write(first, count));
    });
}

// The sweep operator (Goodnight 1979), a block at a time: nearly all its work is one matrix product per block.
// Sweeping every block leaves minus the inverse.
void invert_positive_definite(Matrix& matrix) {
    constexpr std::size_t block_size = 64;
    const std::size_t n = matrix.rows();
    for (std::size_t first = 0; first < n; first += block_size) {
        const std::size_t size = std::min(block_size, n - first);
        const Matrix pivot = inverse_of_diagonal_block(matrix, first, size);
        Matrix rows(size, n);
        std::copy_n(matrix[first], size * n, rows[0]);
        Matrix solved(size, n);
        simd::multiply_add(pivot.read(), rows.read(), solved.write());
        parallel_multiply_add(transposed(rows, -1), solved, matrix);
        for (std::size_t j = 0; j < n; ++j) {
            const bool in_block = j >= first && j < first + size;
            for (std::size_t i = 0; i < size; ++i) {
                matrix[j][first + i] = matrix[first + i][j] = in_block ? -pivot[i][j - first] : solved[i][j];
            }
        }
    }
    std::transform(matrix[0], matrix[n], matrix[0], std::negate<>());
}

}  // namespace vshake
