// Strings between Python and the library, whose messages may quote any bytes of an input.
#pragma once

#include <nanobind/nanobind.h>

#include <string>

/// Takes `bytes` too. What is no UTF-8 survives the round trip, as it does in file names.
template <> struct nanobind::detail::type_caster<std::string> {
  NB_TYPE_CASTER(std::string, const_name("str"))

  // NOLINTBEGIN(readability-identifier-naming): nanobind calls these.
  bool from_python(handle source, uint32_t, cleanup_list *) noexcept {
    object encoded =
        PyUnicode_Check(source.ptr())
            ? steal(PyUnicode_AsEncodedString(source.ptr(), "utf-8", "surrogateescape"))
            : borrow(source);
    char *bytes = nullptr;
    Py_ssize_t size = 0;
    if (!encoded.is_valid() || PyBytes_AsStringAndSize(encoded.ptr(), &bytes, &size) != 0) {
      PyErr_Clear();
      return false;
    }
    try {
      value.assign(bytes, size);
    } catch (const std::bad_alloc &) {
      return false;
    }
    return true;
  }

  static handle from_cpp(const std::string &text, rv_policy, cleanup_list *) noexcept {
    return PyUnicode_DecodeUTF8(text.data(), Py_ssize_t(text.size()), "surrogateescape");
  }
  // NOLINTEND(readability-identifier-naming)
};
