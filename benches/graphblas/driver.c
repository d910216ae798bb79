// Times SuiteSparse:GraphBLAS on min-plus products, for main.rs.
//
// It reads the operands from the file that it is given. Each line of its input then names a product and
// a number of repeats, and it answers with their least time, and the count and the sum of the result's entries.

#include <GraphBLAS.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define CHECK(call) \
    if ((call) != GrB_SUCCESS) { fprintf(stderr, "failed: %s\n", #call); exit(1); }

static void *take(FILE *file, size_t count) {
    void *words = malloc(8 * count);
    if (!words || fread(words, 8, count, file) != count) exit(1);
    return words;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
    FILE *file = count > 1 ? fopen(arguments[1], "rb") : NULL;
    if (!file) return 1;
    GrB_Index *sizes = take(file, 3), n = sizes[0], entries = sizes[1], width = sizes[2];
    GrB_Index *rows = take(file, entries), *columns = take(file, entries);
    double *weights = take(file, entries);
    void *numbers = take(file, n), *block = take(file, n * width);

    GrB_Matrix a, b, c;
    GrB_Vector x, y;
    CHECK(GrB_init(GrB_NONBLOCKING));
    CHECK(GrB_Matrix_new(&a, GrB_FP64, n, n));
    CHECK(GrB_Matrix_build_FP64(a, rows, columns, weights, entries, GrB_MIN_FP64));
    CHECK(GrB_Matrix_wait(a, GrB_MATERIALIZE));
    CHECK(GrB_Vector_new(&x, GrB_FP64, n));
    CHECK(GxB_Vector_pack_Full(x, &numbers, 8 * n, false, NULL));
    CHECK(GrB_Matrix_new(&b, GrB_FP64, n, width));
    CHECK(GxB_Matrix_pack_FullR(b, &block, 8 * n * width, false, NULL));
    printf("%d.%d.%d\n", GxB_IMPLEMENTATION_MAJOR, GxB_IMPLEMENTATION_MINOR, GxB_IMPLEMENTATION_SUB);
    fflush(stdout);

    GrB_Semiring min_plus = GrB_MIN_PLUS_SEMIRING_FP64;
    char product[16];
    int repeats;
    while (scanf("%15s %d", product, &repeats) == 2) {
        double least = 1e9, sum = 0;
        GrB_Index stored = 0;
        for (int turn = 0; turn < repeats; turn++) {
            double start = now(), time;
            if (!strcmp(product, "vector") || !strcmp(product, "row")) {
                CHECK(GrB_Vector_new(&y, GrB_FP64, n));
                CHECK(product[0] == 'v' ? GrB_mxv(y, NULL, NULL, min_plus, a, x, NULL)
                                        : GrB_vxm(y, NULL, NULL, min_plus, x, a, NULL));
                CHECK(GrB_Vector_wait(y, GrB_MATERIALIZE));
                time = now() - start;
                if (turn == repeats - 1) {
                    CHECK(GrB_Vector_nvals(&stored, y));
                    CHECK(GrB_Vector_reduce_FP64(&sum, NULL, GrB_PLUS_MONOID_FP64, y, NULL));
                }
                GrB_Vector_free(&y);
            } else {
                int is_dense = !strcmp(product, "dense");
                CHECK(GrB_Matrix_new(&c, GrB_FP64, n, is_dense ? width : n));
                CHECK(GrB_mxm(c, NULL, NULL, min_plus, a, is_dense ? b : a, NULL));
                CHECK(GrB_Matrix_wait(c, GrB_MATERIALIZE));
                time = now() - start;
                if (turn == repeats - 1) {
                    CHECK(GrB_Matrix_nvals(&stored, c));
                    CHECK(GrB_Matrix_reduce_FP64(&sum, NULL, GrB_PLUS_MONOID_FP64, c, NULL));
                }
                GrB_Matrix_free(&c);
            }
            if (time < least) least = time;
        }
        printf("%.9f %llu %.17g\n", least, (unsigned long long)stored, sum);
        fflush(stdout);
    }
    return 0;
}
