"""The order of a module's variables, on which the size of its decision diagram hangs."""

from algorithms.system.modules import Module


def variable_order(module: Module) -> list[int]:
    terms = module.terms
    order: dict[int, None] = {}
    seen, stack = set(), [module.root]
    while stack:
        node = stack.pop()
        if node not in terms:
            order[node] = None
        elif node not in seen:
            seen.add(node)
            stack += reversed([literal >> 1 for literal in terms[node].inputs])
    return list(order)
