// The readers of a NativeData: metadata, profiles and values.
#include "data.h"

namespace uagraph {
namespace {

struct Reading {
  Napi::Value String(uint32_t string) {
    return ToString(env, uag_read_string(&reader, string, buffer, sizeof buffer));
  }
  Napi::Value Value(uint32_t value) {
    return ToString(env, uag_read_value(&reader, value, buffer, sizeof buffer));
  }
  Napi::Value Offset(uint32_t offset) {
    return Napi::Number::New(env, static_cast<int32_t>(offset));
  }

  Napi::Env env;
  const uag_data *data;
  const uag_schema *schema;
  uag_reader reader;
  uint32_t argument;
  char buffer[UAG_MAX_STRING];

  Reading(Napi::Env environment, const uag_data *of, uint32_t given)
      : env(environment),
        data(of),
        schema(uag_schema_of(of)),
        reader(uag_reader_begin(of)),
        argument(given) {}
};

// Gives undefined, and leaves the reason in the status, if the data is gone or cannot be read.
template <Napi::Value (*read)(Reading &)>
napi_value Reader(napi_env env, napi_callback_info info) {
  Call<Data, 1> call(env, info);
  if (!call.state->Open()) return nullptr;
  Reading reading(env, call.state->data, call.Number(0));
  napi_value result = read(reading);
  call.state->status = uag_reader_end(&reading.reader);
  return call.state->status == UAG_OK ? result : nullptr;
}

Napi::Value Outline(Reading &r) {
  static const char *const types[] = {"string", "int", "double", "bool", "javascript", "string[]"};
  auto header = [&](uint32_t i) { return ToString(r.env, r.schema->headers[i].name); };
  auto component = [&](uint32_t i) {
    Napi::Object object = Napi::Object::New(r.env);
    object.Set("name", ToString(r.env, r.schema->components[i].name));
    object.Set("hidden", r.schema->components[i].reserved);
    return object;
  };
  auto property = [&](uint32_t i) {
    const uag_property &stored = r.schema->properties[i];
    Napi::Object object = Napi::Object::New(r.env);
    object.Set("name", ToString(r.env, stored.name));
    object.Set("type", types[stored.type]);
    object.Set("component", stored.component);
    object.Set("firstValue", stored.first_value);
    object.Set("valueCount", stored.value_count);
    object.Set("hidden", stored.reserved);
    object.Set("selected", uag_is_selected(r.data, i));
    object.Set("overridable", uag_is_overridable(r.data, i));
    return object;
  };
  Napi::Object outline = Napi::Object::New(r.env);
  outline.Set("refined", r.schema->refined);
  outline.Set("headers", ToArray(r.env, r.schema->header_count, header));
  outline.Set("components", ToArray(r.env, r.schema->component_count, component));
  outline.Set("properties", ToArray(r.env, r.schema->property_count, property));
  return outline;
}

Napi::Value Details(Reading &r) {
  auto date = [&](uag_date stored) {
    const int fields[] = {stored.year, stored.month, stored.day};
    return ToArray(r.env, 3, [&](uint32_t i) { return fields[i]; });
  };
  auto component = [&](uint32_t i) {
    const uag_component &stored = r.schema->components[i];
    Napi::Object object = Napi::Object::New(r.env);
    object.Set("id", stored.id);
    object.Set("defaultProfile", r.Offset(stored.default_profile));
    object.Set("headers",
               ToArray(r.env, stored.key_count, [&](uint32_t k) { return stored.keys[k].header; }));
    return object;
  };
  Napi::Object details = Napi::Object::New(r.env);
  details.Set("size", r.schema->size);
  details.Set("version", ToArray(r.env, 4, [&](uint32_t i) { return r.schema->version[i]; }));
  details.Set("product", r.String(r.schema->product));
  details.Set("copyright", r.String(r.schema->copyright));
  details.Set("published", date(r.schema->published));
  details.Set("nextUpdate", date(r.schema->next_update));
  details.Set("kernel", uag_kernel_of(r.data));
  details.Set("profileCount", r.schema->profile_count);
  details.Set("components", ToArray(r.env, r.schema->component_count, component));
  return details;
}

Napi::Value PropertyDetails(Reading &r) {
  constexpr uint32_t kMostTiers = 64;  // Real files have a handful.
  uag_property_details stored = uag_read_property_details(&r.reader, r.argument);
  Napi::Array tiers = Napi::Array::New(r.env);
  for (uint32_t i = 0; i < stored.tier_count && i < kMostTiers; i++) {
    Napi::Value name = r.String(uag_read_tier(&r.reader, stored.first_tier + i));
    if (name.IsString()) tiers.Set(tiers.Length(), name);
  }
  Napi::Object details = Napi::Object::New(r.env);
  details.Set("category", r.String(stored.category));
  details.Set("description", r.String(stored.description));
  details.Set("url", r.String(stored.url));
  details.Set("tiers", tiers);
  details.Set("defaultValue", r.Value(stored.default_value));
  details.Set("displayOrder", stored.display_order);
  details.Set("isList", stored.list);
  details.Set("isMandatory", stored.mandatory);
  details.Set("isObsolete", stored.obsolete);
  details.Set("show", stored.show);
  details.Set("showValues", stored.show_values);
  return details;
}

Napi::Value Profile(Reading &r) {
  uag_profile profile;
  if (!uag_read_profile(&r.reader, r.argument, &profile)) return r.env.Null();
  Napi::Array fields = Napi::Array::New(r.env);
  fields.Set(0u, profile.id);
  fields.Set(1u, profile.component);
  for (uint32_t i = 0; i < profile.value_count; i++) {
    uint32_t value = uag_profile_value(&r.reader, &profile, i);
    if (value >= r.schema->value_count) return r.env.Null();
    fields.Set(2 + i, value);
  }
  return fields;
}

Napi::Value ProfileOffsetAt(Reading &r) { return r.Offset(uag_profile_at(&r.reader, r.argument)); }

Napi::Value ProfileOffsetOf(Reading &r) {
  return r.Offset(uag_profile_with_id(&r.reader, r.argument));
}

Napi::Value ValueText(Reading &r) {
  Napi::Value text = r.Value(r.argument);
  return text.IsString() ? text : Napi::String::New(r.env, "");
}

Napi::Value ValueDetails(Reading &r) {
  uag_value_details stored = uag_read_value_details(&r.reader, r.argument);
  Napi::Object details = Napi::Object::New(r.env);
  details.Set("description", r.String(stored.description));
  details.Set("url", r.String(stored.url));
  return details;
}

Napi::Value CacheStats(Reading &r) {
  uag_cache *cache = uag_cache_of(r.data);
  if (!cache) return r.env.Null();
  uag_cache_stats counted = uag_cache_stats_of(cache);
  Napi::Object stats = Napi::Object::New(r.env);
  stats.Set("hits", counted.hits);
  stats.Set("misses", counted.misses);
  stats.Set("capacity", counted.capacity);
  return stats;
}

}  // namespace

void AddDescribeMethods(Napi::Object object, Data *data) {
  AddMethod(object, "outline", Reader<Outline>, data);
  AddMethod(object, "details", Reader<Details>, data);
  AddMethod(object, "propertyDetails", Reader<PropertyDetails>, data);
  AddMethod(object, "profile", Reader<Profile>, data);
  AddMethod(object, "profileOffsetAt", Reader<ProfileOffsetAt>, data);
  AddMethod(object, "profileOffsetOf", Reader<ProfileOffsetOf>, data);
  AddMethod(object, "valueText", Reader<ValueText>, data);
  AddMethod(object, "valueDetails", Reader<ValueDetails>, data);
  AddMethod(object, "cacheStats", Reader<CacheStats>, data);
}

}  // namespace uagraph
