// Closed types: a value of exactly one of a fixed list of kinds.
//
// Code that gives each kind its meaning uses `match`, with a handler for every kind:
//
//   change.match([&](const Literal &literal) { ... }, ignore<Update, Cost>);
//
// So a kind that is added to the list is a compile error in each such place, until it is handled.
// `is` and `as` are for code that looks for one shape, and is right to pass over any other.
#pragma once

#include <cassert>
#include <memory>
#include <variant>

namespace hddl {

template <typename... Handlers> struct Overloaded : Handlers... {
  using Handlers::operator()...;
};

/// A handler that does nothing, for the kinds that it names.
template <typename Kind> struct Ignore {
  void operator()(const Kind &) const {}
};
template <typename... Kinds> constexpr Overloaded<Ignore<Kinds>...> ignore{};

template <typename First, typename... Others> class OneOf {
  template <typename Kind>
  static constexpr bool IsKind =
      std::is_same_v<Kind, First> || (std::is_same_v<Kind, Others> || ...);

public:
  OneOf() = default;
  template <typename Kind>
    requires IsKind<Kind>
  OneOf(Kind kind) : value(std::move(kind)) {}

  template <typename Kind> bool is() const { return std::holds_alternative<Kind>(value); }
  /// Null if it is of another kind.
  template <typename Kind> const Kind *as() const { return std::get_if<Kind>(&value); }
  template <typename Kind> Kind *as() { return std::get_if<Kind>(&value); }

  /// The result has the type of that for the first kind.
  template <typename... Handlers> decltype(auto) match(Handlers... handlers) const {
    return dispatch<const First>(value, Overloaded<Handlers...>{handlers...});
  }
  template <typename... Handlers> decltype(auto) match(Handlers... handlers) {
    return dispatch<First>(value, Overloaded<Handlers...>{handlers...});
  }

  bool operator==(const OneOf &) const = default;

private:
  struct Unlisted {};

  template <typename Kind, typename Value, typename Visitor>
  static decltype(auto) dispatch(Value &value, const Visitor &visitor) {
    static_assert(!std::is_invocable_v<Visitor, Unlisted &>, "each handler must name its kind");
    return std::visit<std::invoke_result_t<Visitor, Kind &>>(visitor, value);
  }

  std::variant<First, Others...> value;
};

/// A value on the heap that is copied like any other. It lets a kind contain its own closed type.
template <typename T> class Box {
public:
  Box(T value) : held(std::make_unique<T>(std::move(value))) {}
  Box(const Box &other) : Box(*other) {}
  Box(Box &&) noexcept = default;
  Box &operator=(Box other) noexcept {
    held.swap(other.held);
    return *this;
  }

  const T &operator*() const { return *held; }
  T &operator*() { return *held; }
  const T *operator->() const { return held.get(); }
  T *operator->() { return held.get(); }

private:
  std::unique_ptr<T> held;
};

} // namespace hddl
