/* A day of Grubhub's meal delivery set: a folder with orders.txt, restaurants.txt, couriers.txt and
 * instance_parameters.txt, in minutes and metres. */
#ifndef STORE_CITIES_GRUBHUB_H
#define STORE_CITIES_GRUBHUB_H

#include "store/cities/file.h"

/* The orders, with the restaurants among their places, and the couriers as their fleet. */
CityFile *grubhub_read(const char *folder, const ReadOptions *options, Error *error);

#endif
