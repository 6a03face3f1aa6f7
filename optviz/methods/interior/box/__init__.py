"""A convex quadratic in a box: starting pairs at the analytic center, and path following."""
