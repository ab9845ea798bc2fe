/*
 * Options of the bokeh filter that are expressions
 *
 * Copyright (c) 2026 The bokeh authors
 * SPDX-License-Identifier: MIT
 */

#ifndef AVFILTER_BOKEH_EXPR_H
#define AVFILTER_BOKEH_EXPR_H

#include <math.h>

#include "libavutil/common.h"
#include "libavutil/eval.h"
#include "libavutil/log.h"

enum { VAR_W, VAR_H, VAR_N, VAR_T, VAR_NB };

typedef struct BokehExprSpec {
  const char* name;
  double min, max;
  double fallback;  ///< stands for the last good value until there is one
} BokehExprSpec;

typedef struct BokehExpr {
  const BokehExprSpec* spec;
  AVExpr* parsed;   ///< NULL if the option is not set
  double value;     ///< the last good one
  double constant;  ///< NaN unless it is one
  int warned;
} BokehExpr;

/** A constant is checked here, once. On failure the expression stays as it was. */
static inline int bokeh_expr_set(void* log_ctx, BokehExpr* expr, const char* text) {
  static const char* const var_names[] = {"w", "h", "n", "t", NULL};
  const BokehExprSpec* spec = expr->spec;
  const double vars[VAR_NB] = {0};
  unsigned uses[VAR_NB] = {0};
  double constant = NAN;
  AVExpr* parsed = NULL;
  int ret = av_expr_parse(&parsed, text, var_names, NULL, NULL, NULL, NULL, 0, log_ctx);

  if (ret >= 0) ret = av_expr_count_vars(parsed, uses, VAR_NB);
  if (ret >= 0 && !(uses[VAR_W] | uses[VAR_H] | uses[VAR_N] | uses[VAR_T])) {
    /* On a copy, as st() and random() would remember having been evaluated. */
    ret = av_expr_parse_and_eval(&constant, text, var_names, vars, NULL, NULL, NULL, NULL, NULL, 0,
                                 log_ctx);
    if (!(constant >= spec->min && constant <= spec->max)) ret = AVERROR(EINVAL);
  }
  if (ret < 0) {
    av_log(log_ctx, AV_LOG_ERROR,
           "%s must be a number from %g to %g, or an expression of w, h, n and t, not '%s'\n",
           spec->name, spec->min, spec->max, text);
    av_expr_free(parsed);
    return ret;
  }
  av_expr_free(expr->parsed);
  expr->parsed = parsed;
  expr->constant = constant;
  expr->warned = 0;
  return 0;
}

/** Always gives a value in range: a live stream must not die of an expression. */
static inline double bokeh_expr_eval(void* log_ctx, BokehExpr* expr, const double* vars) {
  const BokehExprSpec* spec = expr->spec;
  const double value = av_expr_eval(expr->parsed, vars, NULL);

  if (!isnan(value)) expr->value = av_clipd(value, spec->min, spec->max);
  if (value != expr->value && !expr->warned) {
    av_log(log_ctx, AV_LOG_WARNING,
           "%s is %g at frame %.0f, outside %g to %g; using %g. "
           "This is said only once.\n",
           spec->name, value, vars[VAR_N], spec->min, spec->max, expr->value);
    expr->warned = 1;
  }
  return expr->value;
}

#endif /* AVFILTER_BOKEH_EXPR_H */
