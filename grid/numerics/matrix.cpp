#include "grid/numerics/matrix.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <stdexcept>

#include "grid/numerics/kernels.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

/// Inverts the square of `rows` that starts at the column `first`.
Matrix inverse_of_diagonal_block(const Matrix& rows, std::size_t first) {
    const std::size_t size = rows.rows();
    const auto count = static_cast<Eigen::Index>(size);
    const Eigen::LLT<Eigen::MatrixXd> factor(Eigen::Map<const Eigen::MatrixXd, 0, Eigen::OuterStride<>>(
        rows[0] + first, count, count, Eigen::OuterStride<>(static_cast<Eigen::Index>(rows.columns()))));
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

/// Subtracts a' b, on all cores. What lies above the diagonal is left undefined.
void subtract_from_lower_triangle(const Matrix& a, const Matrix& b, Matrix& difference) {
    constexpr std::size_t rows_per_task = 96;
    const Matrix left = transposed(a, -1);
    parallel_for((left.rows() + rows_per_task - 1) / rows_per_task, [&](std::size_t task) {
        // The longest rows go first, so that no core is left with one of them at the end.
        const std::size_t end = left.rows() - task * rows_per_task;
        const std::size_t count = std::min(rows_per_task, end);
        simd::multiply_add(left.read(end - count, count), b.read(), difference.write(end - count, count), end);
    });
}

void mirror_lower_triangle(Matrix& matrix) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
        for (std::size_t j = i + 1; j < matrix.rows(); ++j) {
            matrix[i][j] = matrix[j][i];
        }
    }
}

}  // namespace

Matrix transposed(const Matrix& matrix, double factor) {
    return tabulate(matrix.columns(), matrix.rows(),
                    [&](std::size_t row, std::size_t column) { return factor * matrix[column][row]; });
}

void subtract_symmetric_product(const Matrix& a, const Matrix& b, Matrix& difference) {
    subtract_from_lower_triangle(a, b, difference);
    mirror_lower_triangle(difference);
}

// The sweep operator (Goodnight 1979), a block at a time: nearly all its work is one matrix product per block.
// Sweeping every block leaves minus the inverse. The matrix stays symmetric, so only its lower triangle is kept
// current.
void invert_positive_definite(Matrix& matrix) {
    constexpr std::size_t block_size = 128;
    const std::size_t n = matrix.rows();
    const auto lower = [&](std::size_t i, std::size_t j) -> double& { return matrix[std::max(i, j)][std::min(i, j)]; };
    for (std::size_t first = 0; first < n; first += block_size) {
        const std::size_t size = std::min(block_size, n - first);
        Matrix rows(size, n);
        for (std::size_t j = 0; j < n; ++j) {
            for (std::size_t i = 0; i < size; ++i) {
                rows[i][j] = lower(first + i, j);
            }
        }
        const Matrix pivot = inverse_of_diagonal_block(rows, first);
        Matrix solved(size, n);
        simd::multiply_add(pivot.read(), rows.read(), solved.write());
        subtract_from_lower_triangle(rows, solved, matrix);
        for (std::size_t j = 0; j < n; ++j) {
            const bool in_block = j >= first && j < first + size;
            for (std::size_t i = 0; i < size; ++i) {
                lower(first + i, j) = in_block ? -pivot[i][j - first] : solved[i][j];
            }
        }
    }
    mirror_lower_triangle(matrix);
    std::transform(matrix[0], matrix[n], matrix[0], std::negate<>());
}

}  // namespace vshake
