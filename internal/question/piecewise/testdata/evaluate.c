/* Reads lines "f FUNCTION" and "p SET OF ONE POINT", and prints the value of the last function at each point. */
#include <stdio.h>
#include <isl/polynomial.h>
#include <isl/set.h>
#include <isl/val.h>

int main(void) {
	isl_ctx *ctx = isl_ctx_alloc();
	isl_pw_qpolynomial *function = NULL;
	char *line = NULL;
	size_t size = 0;
	while (getline(&line, &size, stdin) > 0) {
		if (line[0] == 'f') {
			isl_pw_qpolynomial_free(function);
			function = isl_pw_qpolynomial_read_from_str(ctx, line + 1);
			continue;
		}
		isl_point *point = isl_set_sample_point(isl_set_read_from_str(ctx, line + 1));
		isl_val *value = isl_pw_qpolynomial_eval(isl_pw_qpolynomial_copy(function), point);
		if (!value)
			return 1;
		puts(isl_val_is_infty(value) ? "None" : isl_val_to_str(value));
	}
	return 0;
}
