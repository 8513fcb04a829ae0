"""Plans, there and back. Trees may be deeper than Python's stack, so nothing here recurses."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import count
from typing import overload

from unified_planning.model import FNode
from unified_planning.model.htn import Subtask
from unified_planning.plans import ActionInstance, HierarchicalPlan, Plan, SequentialPlan
from unified_planning.plans.hierarchical_plan import Decomposition, MethodInstance

from .._errors import InputError
from .._records import Action, Node, spell
from .._session import Session
from ._networks import Network
from ._translation import Translation, free_parameters


class PlanBuilder:
    """Makes the plans of unified-planning. An action that a repair keeps stays the same object."""

    def __init__(self, translation: Translation) -> None:
        self._translation = translation
        self._environment = translation.source.environment
        self._expressions: dict[str, FNode] = {}
        self._instances: dict[Action, ActionInstance] = {}

    def objects(self, names: Iterable[str]) -> tuple[FNode, ...]:
        return tuple(self._expressions.get(name) or self._object(name) for name in names)

    def _object(self, name: str) -> FNode:
        found = self._translation.vocabulary.objects[name]
        expression = self._expressions[name] = self._environment.expression_manager.ObjectExp(found)
        return expression

    def adopt(self, action: Action, instance: ActionInstance) -> None:
        self._instances[action] = instance

    def instance(self, action: Action) -> ActionInstance:
        found = self._instances.get(action)
        if found is None:
            schema = self._translation.actions[action.name]
            found = self._instances[action] = ActionInstance(schema, self.objects(action.arguments))
        return found

    def _method_instance(self, node: Node, name: str) -> MethodInstance:
        method, words = self._translation.methods[name], self._translation.vocabulary
        # Where the precondition is false, as in a plan that needs repair, any object is as good.
        arguments = [
            given or words.members(parameter.type)[0]
            for parameter, given in zip(method.parameters, node.method_arguments, strict=True)
        ]
        return MethodInstance(method, self.objects(arguments), Decomposition())

    def plan(self, session: Session, initial_tasks: Sequence[Subtask]) -> HierarchicalPlan:
        actions = [self.instance(each) for each in (*session.executed, *session.remaining)]
        root = Decomposition()
        parents: dict[int | None, tuple[Decomposition, Sequence[Subtask]]] = {
            None: (root, initial_tasks)
        }
        for node in session.tree:
            parent, subtasks = parents[node.parent]
            identifier = subtasks[node.place].identifier
            if node.method is None:
                action = Action(node.id, node.name, node.arguments)
                parent.subtasks[identifier] = self.instance(action)
            else:
                made = parent.subtasks[identifier] = self._method_instance(node, node.method)
                below = self._translation.networks[node.method].subtasks
                parents[node.id] = made.decomposition, below
        return HierarchicalPlan(SequentialPlan(actions, self._environment), root)


class Instances(Sequence[ActionInstance]):
    """Actions are translated as they are looked at, so a loop over a long plan stays linear."""

    def __init__(self, actions: Sequence[Action], builder: PlanBuilder) -> None:
        self._actions = actions
        self._builder = builder

    def __len__(self) -> int:
        return len(self._actions)

    @overload
    def __getitem__(self, index: int) -> ActionInstance: ...
    @overload
    def __getitem__(self, index: slice) -> list[ActionInstance]: ...
    def __getitem__(self, index: int | slice) -> ActionInstance | list[ActionInstance]:
        if isinstance(index, slice):
            return [self._builder.instance(each) for each in self._actions[index]]
        return self._builder.instance(self._actions[index])

    def __eq__(self, other: object) -> bool:
        return self[:] == list(other) if isinstance(other, Sequence) else NotImplemented

    def __repr__(self) -> str:
        return repr(self[:])


def actions_of(plan: Plan) -> list[ActionInstance]:
    flat = plan.action_plan if isinstance(plan, HierarchicalPlan) else plan
    if not isinstance(flat, SequentialPlan):
        raise InputError(f"expected a sequence of actions, found a {type(flat).__name__}")
    return flat.actions


class PlanWriter:
    """Writes a plan as text, in which the actions have their positions as ids.

    It raises `InputError` where the tree is not what it claims to be, since the text cannot say
    which subtask a node is meant for. All goes by name: the plan may be of an earlier problem.
    """

    def __init__(self, translation: Translation, plan: Plan) -> None:
        self._translation = translation
        self._actions = actions_of(plan)
        self._calls = [self._call(each) for each in self._actions]
        self._ids = count(len(self._actions))
        self._orders: dict[Network, list[Subtask]] = {}
        self._open: list[tuple[int, MethodInstance]] = []
        self._lines = [f"{at} {call}" for at, call in enumerate(self._calls)]
        # One object may stand at several positions.
        self._by_object: dict[int, deque[int]] = defaultdict(deque)
        self._by_call: dict[str, deque[int]] = defaultdict(deque)
        for at, action in enumerate(self._actions):
            self._by_object[id(action)].append(at)
            self._by_call[self._calls[at]].append(at)
        self._used: set[int] = set()
        if isinstance(plan, HierarchicalPlan):
            self._write_tree(plan.decomposition)
        self.text = "\n".join(("==>", *self._lines, "<==\n"))

    def _names(self, arguments: Iterable[FNode]) -> list[str]:
        for argument in (listed := list(arguments)):
            if not argument.is_object_exp():
                raise InputError(f"the plan has {argument} where an object belongs")
        return [self._translation.vocabulary.constant(each) for each in listed]

    def _binding(self, instance: MethodInstance) -> dict[str, str]:
        method = self._translation.methods[self._translation.method_names[instance.method.name]]
        if len(instance.parameters) != len(method.parameters):
            raise InputError(f"the method {method.name} has {len(method.parameters)} parameters")
        names = (each.name for each in method.parameters)
        return dict(zip(names, self._names(instance.parameters), strict=True))

    def _parts(self, instance: ActionInstance | MethodInstance) -> tuple[str, list[str]]:
        translation = self._translation
        if isinstance(instance, ActionInstance):
            return translation.head(instance.action), self._names(instance.actual_parameters)
        binding = self._binding(instance)
        task = translation.methods[translation.method_names[instance.method.name]].achieved_task
        return translation.head(task.task), [binding[each.name] for each in task.parameters]

    def _call(self, instance: ActionInstance | MethodInstance) -> str:
        return spell(*self._parts(instance))

    def _position(self, action: ActionInstance) -> int:
        positions = self._by_object.get(id(action)) or self._by_call[self._call(action)]
        while positions:
            if (at := positions.popleft()) not in self._used:
                self._used.add(at)
                return at
        raise InputError(f"the decomposition has {action} more often than the actions do")

    def _check_fit(
        self, subtask: Subtask, child: ActionInstance | MethodInstance, binding: dict[str, str]
    ) -> None:
        head, given = self._parts(child)
        wanted = [
            binding.setdefault(each.parameter().name, name)
            if each.is_parameter_exp()
            else self._translation.vocabulary.constant(each)
            for each, name in zip(subtask.parameters, given, strict=False)
        ]
        if (head, given) != (self._translation.head(subtask.task), wanted):
            raise InputError(f"{spell(head, given)} does not fit the subtask {subtask}")

    def _children(
        self, network: Network, given: Decomposition, binding: dict[str, str]
    ) -> list[int]:
        if network not in self._orders:
            self._orders[network] = network.in_order()
        expected = {each.identifier for each in network.subtasks}
        if expected != given.subtasks.keys():
            raise InputError(
                f"a decomposition has the subtasks {sorted(given.subtasks)}, not {sorted(expected)}"
            )
        ids, compound = [], []
        for subtask in self._orders[network]:
            child = given.subtasks[subtask.identifier]
            self._check_fit(subtask, child, binding)
            if isinstance(child, ActionInstance):
                ids.append(self._position(child))
            else:
                ids.append(next(self._ids))
                compound.append((ids[-1], child))
        self._open += reversed(compound)
        return ids

    def _write_tree(self, root: Decomposition) -> None:
        translation = self._translation
        initial = self._children(translation.root, root, {})
        self._lines.append(" ".join(("root", *map(str, initial))))
        while self._open:
            label, instance = self._open.pop()
            name, binding = translation.method_names[instance.method.name], self._binding(instance)
            ids = self._children(translation.networks[name], instance.decomposition, binding)
            if name in translation.pins:
                task, method = translation.pins[name]
                free = (binding[each.name] for each in free_parameters(translation.methods[name]))
                ids.insert(0, next(self._ids))
                self._lines.append(f"{ids[0]} {spell(task, free)} -> {method}")
            subtasks = " ".join(map(str, ids))
            self._lines.append(f"{label} {self._call(instance)} -> {name} {subtasks}")
