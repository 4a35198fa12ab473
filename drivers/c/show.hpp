// Reports the value of a C++ expression. It keeps to C++17, which a blog may have chosen.
#include <sstream>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace octoproof {
template <class T, class = void> constexpr bool streams = false;
template <class T>
constexpr bool streams<T, std::void_t<decltype(std::declval<std::ostream &>() << std::declval<const T &>())>> = true;
template <class T, class = void> constexpr bool iterates = false;
template <class T> constexpr bool iterates<T, std::void_t<decltype(std::begin(std::declval<const T &>()))>> = true;
template <class T, class = void> constexpr bool is_pair = false;
template <class T> constexpr bool is_pair<T, std::void_t<typename T::second_type>> = true;
template <class T> constexpr bool is_text = std::is_convertible_v<const T &, std::string_view>;

// False if some part of the value cannot be shown.
template <class T> bool write(std::ostream &out, const T &value, const char *brackets) {
  bool is_shown = true;
  if constexpr (std::is_null_pointer_v<T>) out << "nullptr";
  else if constexpr (is_text<T>) out << '"' << std::string_view(value) << '"';
  else if constexpr (streams<T> && !std::is_array_v<T>) out << std::boolalpha << value;
  else if constexpr (is_pair<T>) {
    is_shown = write(out << brackets[0], value.first, brackets) && write(out << ", ", value.second, brackets);
    out << brackets[1];
  } else if constexpr (iterates<T>) {
    const char *gap = "";
    out << brackets[0];
    for (const auto &item : value) is_shown = write(out << std::exchange(gap, ", "), item, brackets) && is_shown;
    out << brackets[1];
  } else is_shown = false;
  return is_shown;
}

template <class T> void show(int id, const T &value) {
  if constexpr (std::is_same_v<T, bool>) octoproof_bool(id, value);
  else if constexpr (std::is_same_v<T, char>) octoproof_char(id, value);
  else if constexpr (std::is_same_v<T, float>) octoproof_float(id, value);
  else if constexpr (std::is_floating_point_v<T>) octoproof_double(id, value);
  else if constexpr (std::is_unsigned_v<T>) octoproof_unsigned(id, value);
  else if constexpr (std::is_convertible_v<const T &, const char *>) octoproof_text(id, value);
  else {
    std::ostringstream curly, square;
    bool is_shown = write(curly, value, "{}") && write(square, value, "[]");
    const std::string texts[] = {curly.str(), square.str()};
    const char *forms[] = {texts[0].c_str(), texts[1].c_str()};
    octoproof_forms(id, is_shown ? 2 : 0, forms);
  }
}

template <class T> T &&pass(int id, T &&value) {
  show(id, value);
  octoproof_leave(id);
  return std::forward<T>(value);
}
} // namespace octoproof

#define OCTOPROOF_SHOW(id, ...) octoproof::show(id, (__VA_ARGS__))
#define OCTOPROOF_PASS(id, ...) octoproof::pass(id, (__VA_ARGS__))
