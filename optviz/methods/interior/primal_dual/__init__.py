"""Newton steps on the perturbed optimality conditions of an LP or a convex QP."""
