#pragma once

#include <cstddef>
#include <vector>

namespace vshake {

/// Some rows of a row-major matrix.
template <typename Number>
struct MatrixRows {
    Number* data;
    std::size_t rows;
    std::size_t columns;
};

/// Row-major storage for the kernels of kernels.hpp. Eigen picks its instructions when it is compiled; these
/// kernels pick theirs when they run, which is several times faster in a program built for any processor.
class Matrix {
public:
    Matrix() = default;
    Matrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns), values_(rows * columns) {}

    /// Resizes to all zeros, keeping the memory.
    void reset(std::size_t rows, std::size_t columns) {
        rows_ = rows;
        columns_ = columns;
        values_.assign(rows * columns, 0);
    }

    std::size_t rows() const { return rows_; }
    std::size_t columns() const { return columns_; }
    double* operator[](std::size_t row) { return values_.data() + row * columns_; }
    const double* operator[](std::size_t row) const { return values_.data() + row * columns_; }

    MatrixRows<const double> read() const { return read(0, rows_); }
    MatrixRows<const double> read(std::size_t first, std::size_t count) const {
        return {(*this)[first], count, columns_};
    }
    MatrixRows<double> write() { return write(0, rows_); }
    MatrixRows<double> write(std::size_t first, std::size_t count) { return {(*this)[first], count, columns_}; }

private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::vector<double> values_;
};

template <typename Function>
Matrix tabulate(std::size_t rows, std::size_t columns, Function value_at) {
    Matrix table(rows, columns);
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
            table[row][column] = value_at(row, column);
        }
    }
    return table;
}

Matrix transposed(const Matrix& matrix, double factor = 1);

/// difference -= a' b, on all cores. That product and `difference` must be symmetric.
void subtract_symmetric_product(const Matrix& a, const Matrix& b, Matrix& difference);

/// Throws std::runtime_error unless the matrix is symmetric positive definite.
void invert_positive_definite(Matrix& matrix);

}  // namespace vshake
