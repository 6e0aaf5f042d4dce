#include "refine/refine.h"

bool uag_refiner_open(const uag_data *data, uag_refiner **refiner, uag_error *error) {
  (void)data, (void)error;
  *refiner = NULL;
  return true;
}

void uag_refiner_close(uag_refiner *refiner) { (void)refiner; }

void uag_refine(const uag_refiner *refiner, uag_results *results, const uag_span *headers) {
  (void)refiner, (void)results, (void)headers;
}
